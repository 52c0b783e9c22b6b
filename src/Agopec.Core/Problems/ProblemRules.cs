namespace Agopec.Core.Problems;

/// <summary>Refuses a problem whose members contradict each other, or are over a limit.</summary>
internal static class ProblemRules
{
    /// <summary>Why some problems cannot be swept.</summary>
    public const string NoSweep =
        "a sweep varies the number of equal circles in a given container, so it takes no list of sizes and no least container";

    /// <summary>Refuses numbers that make no sense. Geometry and speed are checked when a domain is built.</summary>
    public static void RequireSound(this Problem problem)
    {
        if (problem.Count is not null && problem.Radius is not null && problem.Container.Least is null)
            throw new InputException("give either n or radius, not both", "n");
        if (problem.Spacing is not null && (problem.Count is not null || problem.Radius is not null))
            throw new InputException("give spacing in place of n or radius, not beside them", "spacing");
        if (problem.Spacing is { } spacing && !(spacing > problem.Gap && spacing <= Limits.Magnitude))
            throw new InputException(
                Invariant($"the spacing must be a number above {problem.Gap}, not {problem.Spacing}"),
                "spacing"
            );
        Limits.Require(problem.Fixed.Count, Limits.Circles, "fixed centres", "fixed");
        if (problem.Fixed.Any(centre => !(centre.Length <= Limits.Magnitude)))
            throw new InputException("a coordinate is not a number within the limit of ±1e15", "fixed");
        if (problem.Count < 1)
            throw new InputException($"the number of circles must be at least 1, not {problem.Count}", "n");
        Limits.Require(problem.Count ?? 0, Limits.Circles, "circles", "n");
        Limits.Require(problem.Holes.Count, Limits.Holes, "holes", "holes");
        Limits.Require(
            problem.Holes.Append(problem.Container).Sum(shape => (double)(shape.Polygons?.NumPoints ?? 0)),
            Limits.Vertices + Limits.Holes,
            "vertices",
            "holes"
        );
        if (problem.Radius is not (null or > 0 and <= Limits.Magnitude))
            throw new InputException(
                Invariant($"the radius must be a positive number, not {problem.Radius}"),
                "radius"
            );
        foreach (var (value, key) in new[] { (problem.Gap, "gap"), (problem.Margin, "margin") })
        {
            if (value is not (>= 0 and <= Limits.Magnitude))
                throw new InputException(Invariant($"the {key} must be zero or a positive number, not {value}"), key);
        }
        if (!Enum.IsDefined(problem.Paths))
            throw new InputException("expected region or anywhere", "paths");

        ReachRules.RequireSound(problem);
        ListRules.RequireSound(problem);
        foreach (var texts in problem.FixedColumns.Select(column => column.Values).Prepend(problem.FixedNames))
            Labels.RequireSound(texts, problem.Fixed.Count, "fixed centres", "fixedNames");

        foreach (var texts in problem.SiteColumns.Select(column => column.Values).Prepend(problem.SiteNames))
            Labels.RequireSound(texts, problem.SitePoints.Count, "sites", "siteNames");

        RequireSoundCovering(problem);
        RowRules.RequireSound(problem);
    }

    /// <summary>Refuses a sweep of a problem that has no count to vary.</summary>
    public static void RequireSweepable(this Problem problem)
    {
        if (problem.Rows is not null || problem.SpacingAcross is not null)
            throw new InputException(
                "rows and ellipses fix the spacing and seek the count, so there is no count to sweep"
            );
        if (problem.Ask is not (Ask.EqualCircles or Ask.Reach))
            throw new InputException(NoSweep);
    }

    public static void RequireQuestion(this Problem problem)
    {
        if (!problem.Ask.IsComplete)
        {
            throw new InputException(
                problem.Demand is null
                    ? "say how many to place (n), how large they are (radius), or how far apart (spacing)"
                    : "say how many to place (n), or what share to reach (share)",
                "n"
            );
        }
    }

    private static void RequireSoundCovering(Problem problem)
    {
        if (!problem.Cover && problem.Demand is null)
        {
            if (problem.Sites is not null || problem.SitePoints.Count > 0)
                throw new InputException(
                    "sites are for a covering, or for reaching demand; in a packing, the container is the site",
                    "sites"
                );
            return;
        }

        (string Key, bool IsGiven)[] ofPacking =
        [
            ("gap", problem.Gap > 0),
            ("margin", problem.Margin > 0),
            ("spacing", problem.Spacing is not null),
            ("points", problem.Points),
        ];
        foreach (var (key, _) in ofPacking.Where(each => each.IsGiven))
            throw new InputException("this means nothing in a covering; leave it out", key);
        Limits.Require(problem.Count ?? 0, Limits.CoveringCircles, "circles in a covering", "n");
        Limits.Require(problem.SitePoints.Count, Limits.Circles, "sites", "sites");
        Limits.Require(problem.Sites?.Polygons?.NumPoints ?? 0, Limits.Vertices, "vertices", "sites");
        if (problem.Sites is not null && problem.SitePoints.Count > 0)
            throw new InputException("give either an area or points, not both", "sites");
        if (problem.SitePoints.Any(site => !(site.Length <= Limits.Magnitude)))
            throw new InputException("a coordinate is not a number within the limit of ±1e15", "sites");
    }
}
