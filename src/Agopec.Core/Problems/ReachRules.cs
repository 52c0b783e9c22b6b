namespace Agopec.Core.Problems;

/// <summary>Refuses a problem of reaching demand whose members contradict each other.</summary>
internal static class ReachRules
{
    public static void RequireSound(Problem problem)
    {
        if (problem.Demand is null)
        {
            if (problem.Within is not null || problem.Share is not null)
                throw new InputException(
                    "say what is to be reached with demand; to reach every place, use cover and radius",
                    problem.Share is null ? "within" : "share"
                );
            return;
        }

        if (problem.Radius is not null || problem.Radii.Count > 0 || problem.Container.Least is not null)
            throw new InputException(
                "demand takes no size of circles; say how far a site reaches with within",
                "demand"
            );
        if (problem.Cover)
            throw new InputException("give either cover, to reach every place, or demand, to reach the most", "cover");
        if (problem.Within is not (> 0 and <= Limits.Magnitude))
            throw new InputException(
                "say within what distance or time demand counts as reached, such as 5km or 60min",
                "within"
            );
        if (problem.Share is not (null or (> 0 and <= 1)))
            throw new InputException(
                Invariant($"the share must be above 0 and at most 1, or a percentage such as 95%, not {problem.Share}"),
                "share"
            );
        if (problem.Share is not null && problem.Count is not null)
            throw new InputException("give either n or share, not both", "share");
    }
}
