namespace Agopec;

/// <summary>What is to be reached, such as people: places in the problem's coordinates, each with a weight.</summary>
public sealed class Demand
{
    /// <summary>Takes the places that weigh anything.</summary>
    /// <param name="places">The places.</param>
    /// <param name="weights">A weight for each; by default 1.</param>
    /// <exception cref="InputException">A weight is negative or missing, or none is positive.</exception>
    public Demand(IReadOnlyList<Point> places, IReadOnlyList<double>? weights = null)
    {
        Limits.Require(places.Count, Limits.DemandPlaces, "places of demand");
        weights ??= [.. places.Select(_ => 1.0)];
        if (weights.Count != places.Count)
            throw new InputException(
                $"{Counted.ThereAre(weights.Count, "weight")} for {Counted.Of(places.Count, "place")}"
            );

        for (var item = 0; item < places.Count; item++)
        {
            if (weights[item] is not (>= 0 and <= Limits.Magnitude))
                throw new InputException(
                    Invariant($"the weight at {places[item]} must be zero or a positive number, not {weights[item]}")
                );
            Limits.RequireCoordinate(places[item].X);
            Limits.RequireCoordinate(places[item].Y);
        }

        Places = [.. places.Where((_, item) => weights[item] > 0)];
        Weights = [.. weights.Where(weight => weight > 0)];
        Total =
            Weights.Length > 0
                ? WeightOf(_ => true)
                : throw new InputException("there is no demand: no place has a positive weight");
    }

    /// <summary>The sum of the weights.</summary>
    public double Total { get; }

    internal Point[] Places { get; }

    internal double[] Weights { get; }

    /// <summary>All first coordinates, then all second ones, then all weights.</summary>
    internal double[] Columns =>
        field ??= [.. Places.Select(place => place.X), .. Places.Select(place => place.Y), .. Weights];

    /// <summary>
    /// The weight of some places. It is always summed in one order, so equal sets have equal weights.
    /// </summary>
    internal double WeightOf(Func<int, bool> counts)
    {
        var sum = 0.0;
        for (var item = 0; item < Weights.Length; item++)
            sum += counts(item) ? Weights[item] : 0;
        return sum;
    }

    /// <summary>An amount as people read it: whole from 1,000 on, and rounded down.</summary>
    internal static string InWords(double amount) =>
        amount >= 1000 ? Invariant($"{Math.Floor(amount):N0}") : Invariant($"{Math.Floor(amount * 1e3 + 1e-6) / 1e3}");

    /// <summary>An amount's share in percent, rounded down so that 100% is all of it.</summary>
    internal string ShareInWords(double amount) => Invariant($"{Math.Floor(1000 * amount / Total + 1e-10) / 10:0.#}%");
}
