namespace Agopec.Core.Problems;

/// <summary>Refuses a list of sizes, or a least container, that makes no sense with the rest of its problem.</summary>
internal static class ListRules
{
    /// <summary>The most that the largest radius may be times the smallest.</summary>
    private const double WidestRatio = 1e6;

    /// <summary>
    /// A strip that is too narrow by this share is exactly wide enough, but for the rounding of a sum.
    /// </summary>
    private const double SumRounding = 4e-16;

    public static void RequireSound(Problem problem)
    {
        if (problem.Holes.Append(problem.Sites).Any(shape => shape?.Least is not null))
            throw new InputException("only the container can be made least", "holes");
        Labels.RequireSound(problem.Names, problem.Radii.Count, "radii", "names");
        if (problem.Radii.Count == 0 && problem.Container.Least is null)
            return;

        RequirePlain(problem);
        RequireSoundSizes(problem);

        if (
            problem.Container.Least?.FixedWidth is { } width
            && 2 * (problem.Ask.Radii.Max() + problem.Margin) is var widest
            && widest > width * (1 + SumRounding)
        )
            throw new InputException(
                Invariant($"the largest circle needs a width of {widest:G12}, but the strip has {width:G12}"),
                "container"
            );
    }

    private static void RequirePlain(Problem problem)
    {
        const string what = "a list of sizes or a least container";
        if (!problem.Speed.IsPlain)
            throw new InputException($"{what} is for plain distance, and not for travel time", "speed");
        if (problem.Crs != Crs.Plane)
            throw new InputException($"{what} is for the plane, and not for longitude and latitude", "crs");

        (string Key, bool IsGiven)[] others =
        [
            ("cover", problem.Cover),
            ("spacing", problem.Spacing is not null),
            ("points", problem.Points),
            ("fixed", problem.Fixed.Count > 0),
        ];
        foreach (var (key, _) in others.Where(each => each.IsGiven))
            throw new InputException($"this means nothing with {what}; leave it out", key);
        if (problem.Container.Least is not null && problem.Holes.Count > 0)
            throw new InputException("a least container has no holes", "holes");
    }

    private static void RequireSoundSizes(Problem problem)
    {
        if (problem.Radii.Count > 0 && (problem.Count is not null || problem.Radius is not null))
            throw new InputException("give a list of sizes in place of n and radius, not beside them", "radii");
        Limits.Require(
            Math.Max(problem.Radii.Count, problem.Count ?? 0),
            Limits.ListedCircles,
            "circles of given sizes",
            "radii"
        );
        var sizes = problem.Ask.Radii;
        if (sizes.Count == 0)
            throw new InputException(
                "a least container needs a list of sizes, or both n and a radius or a diameter",
                "container"
            );

        foreach (var (circle, radius) in sizes.Index().Where(each => each.Item is not (> 0 and <= Limits.Magnitude)))
            throw new InputException(
                Invariant($"a radius must be a positive number, not {radius}"),
                $"radii: item {circle + 1}"
            );
        if (sizes.Max() > WidestRatio * sizes.Min())
            throw new InputException("the largest circle is over the limit of a million times the smallest", "radii");
    }
}
