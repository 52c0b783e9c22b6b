using Agopec.Core.Problems;
using Agopec.Core.Verification;

namespace Agopec.Core.Questions;

/// <summary>
/// The phrases from which an <see cref="Answer"/> is made. They differ between circles, points, a covering and a list
/// of sizes.
/// </summary>
internal abstract class Wording(Problem problem, Packing packing)
{
    public const string NoRoom = "found no place for a circle: the margin leaves no room";

    /// <summary>The fewest significant digits that are shown.</summary>
    private const int LeastDigits = 2;

    /// <summary>The most significant digits that are shown.</summary>
    private const int MostDigits = 14;

    /// <summary>The significant digits of a container's size or of a scale.</summary>
    private const int SizeDigits = 7;

    public Packing Packing => packing;

    public Problem Problem => problem;

    /// <summary>The unit of distances after a space; empty if it is not known.</summary>
    public string Unit => problem.ShownUnit is { } unit ? $" {unit}" : "";

    /// <summary>"circle", "point" or "site".</summary>
    public abstract string Thing { get; }

    /// <summary>Such as "9 circles".</summary>
    public string Things => Counted.Of(packing.Centers.Count, Thing);

    /// <summary>"fit" or "reach", as it goes with <see cref="Things"/>.</summary>
    public virtual string Verb => packing.Centers.Count == 1 ? "fits" : "fit";

    /// <summary>What a drawn circle stands for.</summary>
    public abstract string Outline { get; }

    /// <summary>"radius" or "spacing".</summary>
    public abstract string MeasuredName { get; }

    /// <summary>What the verifier measured, with its unit, rounded to the safe side.</summary>
    public virtual string MeasuredValue => Question.Of(problem.Ask).InWords(packing.Spacing ?? packing.Radius, this);

    /// <summary>Such as "radius 1.463 m".</summary>
    public string Measured => $"{MeasuredName} {MeasuredValue}";

    public virtual string Accuracy => Invariant($"verified, to {packing.Accuracy:0e0} relative");

    /// <summary>Says that the path which decides the answer leaves the region; null if it does not.</summary>
    public string? Excursion =>
        packing.Excursion is { } place
            ? $"the path that decides the {MeasuredName} leaves the region, at {place}; to keep paths inside, set paths to region"
            : null;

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

    public static Wording Of(Problem problem, Packing packing) =>
        problem.Ask switch
        {
            Ask.Pack => new OfCircles(problem, packing),
            Ask.Spread points => new OfPoints(problem, packing, points),
            Ask.Cover => new OfCovering(problem, packing),
            Ask.Reach reach => new OfReach(problem, packing, reach),
            var list => new OfList(problem, packing, list.Radii),
        };

    /// <summary>A size or a scale in a few digits that do not overstate it.</summary>
    public static string RoundedDown(double value) => Figure.Scale.Safely(value, SizeDigits);

    /// <summary>
    /// A measured length with its unit, rounded to the safe side. It has just enough digits that the rounding is within
    /// the accuracy.
    /// </summary>
    public string Length(double value)
    {
        var digits = (int)Math.Clamp(Math.Ceiling(1 - Math.Log10(packing.Accuracy)), LeastDigits, MostDigits);
        return packing.Measured.Figure.Safely(problem.Shown(value), digits) + Unit;
    }

    private class OfCircles(Problem problem, Packing packing) : Wording(problem, packing)
    {
        public override string Thing => "circle";

        public override string Outline => "circle";

        public override string MeasuredName => "radius";

        /// <summary>What is cut from a sheet is known by its diameter, and a reach on a map by its radius.</summary>
        public override string Size =>
            IsSheet
                ? Invariant($"of diameter {2 * Problem.Radius:G12}{Unit}")
                : Invariant($"of radius {Problem.Shown(Problem.Radius ?? 0):G12}{Unit}");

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

    private sealed class OfList(Problem problem, Packing packing, IReadOnlyList<double> radii)
        : OfCircles(problem, packing)
    {
        public override string MeasuredName => Problem.Container.Least?.SizeName ?? "scale";

        public override string Size =>
            (radii.Min(), radii.Max()) is var (least, most) && least < most
                ? Invariant($"of diameter {2 * least:G6} to {2 * most:G6}{Unit}")
                : Invariant($"of diameter {2 * most:G12}{Unit}");

        /// <summary>
        /// A size is rounded up and a scale down, so that the circles fit in the digits which are shown.
        /// </summary>
        public override string MeasuredValue =>
            Packing.Size is { } size ? Figure.Size.Safely(size, SizeDigits) + Unit
            : Packing.Scale > 0 ? RoundedDown(Packing.Scale.Value)
            : "0";
    }

    private sealed class OfPoints(Problem problem, Packing packing, Ask.Spread ask) : Wording(problem, packing)
    {
        public override string Thing => "point";

        public override string Outline => "half the spacing";

        public override string MeasuredName => "spacing";

        public override string Size =>
            Invariant($"at spacing {Problem.Shown(ask.SpacingAt(ask.Wanted?.Value ?? 0) ?? 0):G12}")
            + (ask.Ellipse is { } ellipse ? Invariant($" × {Problem.Shown(ellipse.Across):G12}") : "")
            + Unit
            + (
                ask is { Ellipse: not null, Grid: null } ? Invariant($", along a bearing of {Problem.Bearing:G6}°") : ""
            );

        protected override string NearestMiss =>
            $"the farthest from the fixed ones that was found is {MeasuredValue} away";
    }

    private sealed class OfCovering(Problem problem, Packing packing) : Wording(problem, packing)
    {
        public override string Thing => "site";

        public override string Verb => Packing.Centers.Count == 1 ? "reaches" : "reach";

        public override string Outline => "a site's area";

        public override string MeasuredName => "radius";

        public override string Size => Invariant($"within {Problem.Shown(Problem.Radius ?? 0):G12}{Unit}");

        protected override string NearestMiss => $"the least radius that was found is {MeasuredValue}";
    }

    private sealed class OfReach(Problem problem, Packing packing, Ask.Reach ask) : Wording(problem, packing)
    {
        public override string Thing => "site";

        public override string Verb => Packing.Centers.Count == 1 ? "reaches" : "reach";

        public override string Outline => "catchment";

        public override string MeasuredName => "reached";

        public override string MeasuredValue =>
            $"{Demand.InWords(Packing.Reached ?? 0)} of {Demand.InWords(ask.Demand.Total)}";

        public override string Accuracy =>
            Packing.Accuracy > 0
                ? Invariant($"verified; up to {100 * Packing.Accuracy:G2}% more lie just at the limit")
                : "verified";

        public override string Size => Invariant($"within {Problem.Shown(ask.Within):G12}{Unit}");

        protected override string NearestMiss => MeasuredValue;
    }
}
