namespace Agopec.Core.Verification;

/// <summary>
/// Finds the loose circles: those whose contacts all lie to one side, and then those that only loose circles held.
/// </summary>
internal static class Rattlers
{
    /// <summary>In radii: a gap up to this wide still holds a circle.</summary>
    public const double Play = 1e-6;

    /// <summary>
    /// In radians: two contacts this near to opposite still hold a circle. A row that is all but straight leans on
    /// contacts too light for any polish to close. With less leeway its circles would come loose, and then all others.
    /// </summary>
    public const double Straight = 1e-2;

    public static int[] Among(int count, List<Constraint> contacts)
    {
        // A lone circle in a round container touches it everywhere, which one contact cannot show.
        if (count == 1 && contacts is [{ IsWall: true }])
            return [];
        var pushes = new List<(double Angle, int By)>?[count];
        foreach (var constraint in contacts)
        {
            AddPush(constraint.From, constraint.FromSlope, constraint.To);
            if (constraint.IsPair)
                AddPush(constraint.To, constraint.ToSlope, constraint.From);
        }

        var loose = Array.ConvertAll(pushes, own => own is null);
        var doubtful = new Queue<int>(Enumerable.Range(0, count));
        while (doubtful.TryDequeue(out var circle))
        {
            if (loose[circle] || pushes[circle] is not { } holding)
                continue;
            holding.RemoveAll(push => push.By >= 0 && loose[push.By]);
            loose[circle] = !Surround(holding);
            foreach (var (_, by) in loose[circle] ? holding.Where(push => push.By >= 0) : [])
                doubtful.Enqueue(by);
        }

        return [.. Enumerable.Range(0, count).Where(circle => loose[circle])];

        void AddPush(int circle, Point way, int by)
        {
            pushes[circle] ??= [];
            pushes[circle]!.Add((Math.Atan2(way.Y, way.X), by));
        }
    }

    /// <summary>Whether no half turn is free of pushes.</summary>
    private static bool Surround(List<(double Angle, int By)> pushes)
    {
        pushes.Sort((a, b) => a.Angle.CompareTo(b.Angle));
        for (var k = 0; k < pushes.Count; k++)
        {
            if (pushes[k].Angle - (k > 0 ? pushes[k - 1].Angle : pushes[^1].Angle - 2 * Math.PI) > Math.PI + Straight)
                return false;
        }

        return pushes.Count > 0;
    }
}
