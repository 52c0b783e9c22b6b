namespace Agopec.Core.Problems;

/// <summary>Refuses a problem whose rows, bearing or second spacing make no sense.</summary>
internal static class RowRules
{
    /// <summary>The largest factor between the two spacings.</summary>
    private const double MostRatio = 100;

    public static void RequireSound(Problem problem)
    {
        if (problem is { Rows: null, SpacingAcross: null })
        {
            if (problem.Bearing is not null)
                throw new InputException(
                    "a bearing is that of rows, or of a spacing such as 1200x600m; the problem has neither",
                    "bearing"
                );
            return;
        }

        var key = problem.Rows is null ? "spacing" : "rows";
        if (!problem.HasStraightPaths)
            throw new InputException(
                "ellipses and rows are laid out by straight lengths, but here distance is a travel time along paths that bend",
                key
            );
        if (problem.Ask is not (Ask.Pack or Ask.Spread) || problem.Ask.Wanted is null)
            throw new InputException(
                "this places as many as fit, so give a spacing or a diameter, and no count, list or covering",
                key
            );
        if (problem.Rows is { } pattern && !Enum.IsDefined(pattern))
            throw new InputException("expected square or staggered", "rows");
        if (problem.Bearing is not (null or (>= -360 and <= 360)))
            throw new InputException(
                Invariant($"expected degrees clockwise from north, up to 360, not {problem.Bearing}"),
                "bearing"
            );
        if (problem.SpacingAcross is not { } across)
            return;

        if (across / problem.Spacing is not (>= 1 / MostRatio and <= MostRatio))
            throw new InputException(
                $"both spacings must be positive, and within the limit of a factor of {MostRatio}",
                "spacing"
            );
        if (problem.Gap > 0)
            throw new InputException("with two spacings a gap means nothing; add it to both", "gap");
        if (problem is { Rows: null, Bearing: null })
            throw new InputException(
                "say in which direction the first spacing runs, in degrees clockwise from north, such as 240",
                "bearing"
            );
    }
}
