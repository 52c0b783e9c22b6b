using System.Globalization;

namespace Agopec.Core.Questions;

/// <summary>The phrases from which an <see cref="Answer"/> is made. They differ between circles, points and a covering.</summary>
internal abstract class Wording(Problem problem, Packing packing)
{
    public const string NoRoom = "found no place for a circle: the margin leaves no room";

    /// <summary>An accuracy of just over a power of ten still earns that power's digits, by this many decades.</summary>
    private const double DigitAllowance = 0.3;

    /// <summary>The fewest significant digits that are shown.</summary>
    private const int LeastDigits = 2;

    /// <summary>The most significant digits that are shown.</summary>
    private const int MostDigits = 14;

    public Packing Packing => packing;

    /// <summary>"circle", "point" or "centre".</summary>
    public abstract string Thing { get; }

    /// <summary>Such as "9 circles".</summary>
    public string Things => $"{packing.Centers.Count} {Thing}{(packing.Centers.Count == 1 ? "" : "s")}";

    /// <summary>"reach", as it goes with <see cref="Things"/>.</summary>
    public string Verb => packing.Centers.Count == 1 ? "reaches" : "reach";

    /// <summary>What a drawn circle stands for.</summary>
    public abstract string Outline { get; }

    /// <summary>"radius" or "spacing".</summary>
    public abstract string MeasuredName { get; }

    /// <summary>What the verifier measured, with its unit and only the digits that are true.</summary>
    public virtual string MeasuredValue => Length(packing.Spacing ?? packing.Radius);

    /// <summary>Such as "radius 1.463 m".</summary>
    public string Measured => $"{MeasuredName} {MeasuredValue}";

    public string Accuracy => Invariant($"verified, to {packing.Accuracy:0e0} relative");

    /// <summary>The size that was asked for, such as "of diameter 51 mm".</summary>
    public abstract string Size { get; }

    /// <summary>What is said when no place was found for even one of that size.</summary>
    /// <param name="isProved">Whether it is proved that there is none.</param>
    public string NoneFits(bool isProved) =>
        $"{(isProved ? $"no {Thing} {Size} fits" : $"found no place for a {Thing} {Size}")}; {NearestMiss}";

    /// <summary>The share of a sheet that is used; null if the region is no sheet.</summary>
    public virtual string? Yield => null;

    /// <summary>The share of the container that is covered; null if that means nothing.</summary>
    public virtual string? Density => null;

    /// <summary>How near the best single centre came to fitting.</summary>
    protected abstract string NearestMiss { get; }

    protected Problem Problem => problem;

    protected string Unit => problem.DistanceUnit is { } unit ? $" {unit}" : "";

    public static Wording Of(Problem problem, Packing packing) =>
        problem.Cover ? new OfCovering(problem, packing)
        : problem.HasPoints ? new OfPoints(problem, packing)
        : new OfCircles(problem, packing);

    /// <summary>A number with only the digits that are true at a relative accuracy.</summary>
    public static string Digits(double value, double accuracy)
    {
        var digits = TrueDigits(accuracy);
        var rounded = double.Parse(
            value.ToString($"G{digits}", CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture
        );
        return Invariant($"{rounded}");
    }

    protected string Length(double value) => Digits(value, packing.Accuracy) + Unit;

    private static int TrueDigits(double accuracy) =>
        (int)Math.Clamp(DigitAllowance - Math.Log10(accuracy), LeastDigits, MostDigits);

    private sealed class OfCircles(Problem problem, Packing packing) : Wording(problem, packing)
    {
        public override string Thing => "circle";

        public override string Outline => "circle";

        public override string MeasuredName => "radius";

        /// <summary>What is cut from a sheet is known by its diameter, and a reach on a map by its radius.</summary>
        public override string Size =>
            IsSheet
                ? Invariant($"of diameter {2 * Problem.Radius:G12}{Unit}")
                : Invariant($"of radius {Problem.Radius:G12}{Unit}");

        protected override string NearestMiss =>
            Packing.Radius <= 0
                ? "the margin leaves no room"
                : $"the largest that was found has radius {Length(Packing.Radius)} (diameter {Length(2 * Packing.Radius)})";

        public override string? Yield =>
            IsSheet
                ? Invariant($"{100 * Packing.Density / (1 - Packing.BarrierDensity):F1}% of the area is used")
                : null;

        public override string Density => Invariant($"{Packing.Density:F6} (barriers {Packing.BarrierDensity:F6})");

        private bool IsSheet => Problem is { Speed.IsPlain: true, Crs: Crs.Plane, System: null };
    }

    private sealed class OfPoints(Problem problem, Packing packing) : Wording(problem, packing)
    {
        public override string Thing => "point";

        public override string Outline => "half the spacing";

        public override string MeasuredName => "spacing";

        public override string Size => Invariant($"at spacing {Problem.SpacingAt(Problem.WantedRadius):G12}{Unit}");

        protected override string NearestMiss =>
            $"the farthest from the fixed ones that was found is {MeasuredValue} away";
    }

    private sealed class OfCovering(Problem problem, Packing packing) : Wording(problem, packing)
    {
        public override string Thing => "centre";

        public override string Outline => "a centre's area";

        public override string MeasuredName => "radius";

        /// <summary>It is rounded up, so that the digits which are shown still cover.</summary>
        public override string MeasuredValue
        {
            get
            {
                var place = Math.Pow(10, Math.Floor(Math.Log10(Packing.Radius)) + 1 - TrueDigits(Packing.Accuracy));
                return Length(Math.Ceiling(Packing.Radius / place) * place);
            }
        }

        public override string Size => Invariant($"within {Problem.Radius:G12}{Unit}");

        protected override string NearestMiss => $"the least radius that was found is {MeasuredValue}";
    }
}
