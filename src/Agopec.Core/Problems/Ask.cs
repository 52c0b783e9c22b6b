using Agopec.Core.Regions;

namespace Agopec.Core.Problems;

/// <summary>
/// What a problem asks. The public <see cref="Problem"/> says this by members that may each be absent, and
/// <see cref="Of"/> is the one place that reads them. All the cases are nested here.
/// </summary>
internal abstract record Ask
{
    private Ask() { }

    /// <summary>The name under which studies store and send the case.</summary>
    public abstract Goal Goal { get; }

    /// <summary>The number of centres, if the problem fixes it.</summary>
    public abstract int? Count { get; }

    /// <summary>The radius that an answer must reach, if the problem fixes it and seeks the count.</summary>
    public virtual WantedRadius? Wanted => null;

    /// <summary>The ellipse that points keep clear; null if their spacing is the same in all directions.</summary>
    public Ellipse? Ellipse { get; private init; }

    /// <summary>The grid on which the centres stand; null if they stand freely.</summary>
    public RowGrid? Grid { get; private init; }

    /// <summary>The demand that an answer must reach, if the problem fixes it and seeks the count.</summary>
    public virtual double? NeededDemand => null;

    /// <summary>Whether places on empty cells are moved to a neighbouring cell, and not left out.</summary>
    public virtual bool MovesOffEmptyCells => false;

    /// <summary>Each circle's radius, if the problem lists them; else none.</summary>
    public virtual IReadOnlyList<double> Radii => [];

    /// <summary>Whether circles may reach beyond the region, so that only their centres are confined to it.</summary>
    public virtual bool ConfinesOnlyCentres => false;

    /// <summary>Whether there is something to search for. A problem without it can still measure centres.</summary>
    public bool IsComplete => Count is not null || Wanted is not null || NeededDemand is not null;

    public static Ask Of(Problem problem)
    {
        if (problem.Demand is { } demand)
            return new Reach(demand, problem.Within ?? 0, problem.Count, problem.Share);
        if (problem.Container.Least is { } least)
            return new Enclose(ListedRadii(problem), least, problem.Gap, problem.Margin);
        if (problem.Radii.Count > 0)
            return new Fit(problem.Radii);

        var radius = problem.Radius ?? (problem.Spacing - problem.Gap) / 2;
        var given = Given.Of(problem.Count, radius is { } wanted ? WantedRadius.In(problem, wanted) : null);
        if (problem.Cover)
            return new Cover(given);
        EqualCircles packing =
            problem.Points || problem.Spacing is not null ? new Spread(given, problem.Gap) : new Pack(given);
        var along = 2 * radius + problem.Gap ?? 0;
        return packing with
        {
            Ellipse = problem.SpacingAcross is { } across ? new(along, across) : null,
            Grid = problem.Rows is { } pattern ? RowGrid.Of(pattern, along, problem.SpacingAcross) : null,
        };
    }

    /// <summary>The least distance between points that reach this radius; null unless points are placed.</summary>
    public virtual double? SpacingAt(double radius) => null;

    /// <summary>The <c>Radius</c> of an answer that has this measured value.</summary>
    public virtual double RadiusAt(double measured) => Radii.DefaultIfEmpty(measured).Max();

    /// <summary>The shape that the search begins in, for a problem with this container.</summary>
    public virtual Shape Frame(Shape container) => container;

    /// <summary>A least container may be given a count and one radius in place of a list.</summary>
    private static IReadOnlyList<double> ListedRadii(Problem problem) =>
        problem is { Count: > 0 and var count, Radius: { } radius }
            ? [.. Enumerable.Repeat(radius, count)]
            : problem.Radii;

    /// <summary>Circles of one radius, of which either the count or the radius is given.</summary>
    public abstract record EqualCircles(Given Given) : Ask
    {
        public override int? Count => (Given as Given.Count)?.Value;

        public override WantedRadius? Wanted => (Given as Given.Radius)?.Value;

        protected Goal PackingGoal =>
            Grid is not null ? Goal.Rows
            : Ellipse is not null ? Goal.Ellipses
            : Goal.Pack;
    }

    /// <summary>To pack equal circles into the region.</summary>
    public sealed record Pack(Given Given) : EqualCircles(Given)
    {
        public override Goal Goal => PackingGoal;
    }

    /// <summary>To place points far apart. A point's radius is half of what the gap leaves of its spacing.</summary>
    public sealed record Spread(Given Given, double Gap) : EqualCircles(Given)
    {
        public override Goal Goal => PackingGoal;

        public override bool ConfinesOnlyCentres => true;

        public override double? SpacingAt(double radius) => 2 * radius + Gap;
    }

    /// <summary>To cover the region with equal circles.</summary>
    public sealed record Cover(Given Given) : EqualCircles(Given)
    {
        public override Goal Goal => Goal.Cover;

        public override bool ConfinesOnlyCentres => true;
    }

    /// <summary>To reach the most demand with a count of centres, or a share of it with the fewest.</summary>
    public sealed record Reach(Demand Demand, double Within, int? Count, double? Share) : Ask
    {
        /// <summary>A share counts as reached if it is missed by this much, for the rounding of sums.</summary>
        private const double ShareRounding = 1e-12;

        public override Goal Goal => Goal.Reach;

        public override int? Count { get; } = Count;

        public override double? NeededDemand => Share * Demand.Total * (1 - ShareRounding);

        public override bool ConfinesOnlyCentres => true;

        public override bool MovesOffEmptyCells => true;

        public override double RadiusAt(double measured) => Within;
    }

    /// <summary>To fit a list of circles into the region.</summary>
    public sealed record Fit(IReadOnlyList<double> Radii) : Ask
    {
        public override Goal Goal => Goal.Fit;

        public override IReadOnlyList<double> Radii { get; } = Radii;

        public override int? Count => Radii.Count;
    }

    /// <summary>To find the least container of a shape that holds a list of circles.</summary>
    public sealed record Enclose(IReadOnlyList<double> Radii, LeastShape Shape, double Gap, double Margin) : Ask
    {
        /// <summary>The bound is lowered by this share, for the rounding of its sums.</summary>
        private const double BoundRounding = 1e-11;

        public override Goal Goal => Goal.Enclose;

        public override IReadOnlyList<double> Radii { get; } = Radii;

        public override int? Count => Radii.Count;

        public override Shape Frame(Shape container) => Shape.At(LeastSize());

        /// <summary>
        /// A size that no container of these circles can be below: by their area, by the largest, and by the two
        /// largest. Two or more equal circles fill at most π/√12 of a convex region (L. Fejes Tóth, 1948).
        /// </summary>
        public double LeastSize()
        {
            double[] outer = [.. Radii.Select(radius => radius + Gap / 2).OrderDescending()];
            var inset = Margin - Gap / 2;
            var areEqual = outer.Length > 1 && outer[0] == outer[^1];
            var area = (areEqual ? Math.Sqrt(12) : Math.PI) * outer.Sum(radius => radius * radius);
            var pair = outer.Length > 1 ? outer[0] + outer[1] : 0;
            return (1 - BoundRounding) * Math.Max(Shape.LeastSize(area, pair, inset), 2 * (outer[0] + inset));
        }
    }
}

/// <summary>What a problem of equal circles fixes. The search finds the other number.</summary>
internal abstract record Given
{
    private Given() { }

    public static Given Of(int? count, WantedRadius? radius) =>
        radius is { } fixedRadius ? new Radius(fixedRadius)
        : count is { } fixedCount ? new Count(fixedCount)
        : new Nothing();

    public sealed record Count(int Value) : Given;

    public sealed record Radius(WantedRadius Value) : Given;

    /// <summary>The problem only serves to measure centres that come from elsewhere.</summary>
    public sealed record Nothing : Given;
}
