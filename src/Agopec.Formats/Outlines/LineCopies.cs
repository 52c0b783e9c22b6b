namespace Agopec.Formats.Outlines;

/// <summary>Takes out what is drawn twice, in either direction and however it was cut up.</summary>
internal static class LineCopies
{
    /// <summary>
    /// In reaches, the shortest stretch that is judged alone. A shorter one lies near any line that it meets.
    /// </summary>
    private const double ShortestStretch = 3;

    /// <summary>
    /// Each line is cut where a longer one ends on it, and loses the stretches that lie within reach of longer ones.
    /// </summary>
    public static List<Trace> Removed(IEnumerable<Trace> lines, double reach)
    {
        var ranked = lines.OrderByDescending(line => line.Length).ToList();
        var index = new LineIndex(ranked);
        var cuts = ranked
            .Index()
            .SelectMany(line =>
                new[] { line.Item.Points[0], line.Item.Points[^1] }.SelectMany(end =>
                    index
                        .Near(end, reach)
                        .Where(hit => hit.Line > line.Index)
                        .GroupBy(hit => hit.Line, (_, hits) => hits.MinBy(hit => hit.Distance))
                )
            )
            .ToLookup(hit => hit.Line, hit => hit.Place);
        return
        [
            .. ranked.SelectMany(
                (line, rank) => Uncovered(line, cuts[rank], reach, part => index.Covers(part, reach, below: rank))
            ),
        ];
    }

    private static IEnumerable<Trace> Uncovered(
        Trace line,
        IEnumerable<double> cuts,
        double reach,
        Func<Trace, bool> isCovered
    )
    {
        double end = line.Points.Length - 1;
        var shortest = ShortestStretch * reach;
        List<double> places = [0];
        foreach (var cut in cuts.Where(place => place > 0 && place < end).Order())
        {
            if (line.Between(places[^1], cut).Length > shortest && line.Between(cut, end).Length > shortest)
                places.Add(cut);
        }
        places.Add(end);

        var keptFrom = 0.0;
        foreach (
            var (from, to) in places
                .Zip(places.Skip(1))
                .Where(stretch => isCovered(line.Between(stretch.First, stretch.Second)))
        )
        {
            if (keptFrom < from)
                yield return line.Between(keptFrom, from);
            keptFrom = to;
        }
        if (keptFrom < end)
            yield return line.Between(keptFrom, end);
    }
}
