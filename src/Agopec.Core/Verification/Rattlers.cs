namespace Agopec.Core.Verification;

/// <summary>Finds the loose circles: those whose contacts all lie to one side, and then those that only loose circles held.</summary>
internal static class Rattlers
{
    public static int[] Among(int count, List<Link> contacts)
    {
        var pushes = contacts.Select(link => (Circle: link.From, By: link.To, Way: link.FromSlope))
            .Concat(contacts.Where(link => link.IsPair).Select(link => (Circle: link.To, By: link.From, Way: link.ToSlope)))
            .ToLookup(push => push.Circle);
        var loose = new bool[count];
        var doubtful = new Queue<int>(Enumerable.Range(0, count));
        while (doubtful.TryDequeue(out var circle))
        {
            if (loose[circle])
                continue;
            var holding = pushes[circle].Where(push => push.By == Link.Boundary || !loose[push.By]).ToList();
            var angles = holding.Select(push => Math.Atan2(push.Way.Y, push.Way.X)).Order().ToArray();
            if (angles.Length > 1 && angles.Zip([.. angles[1..], angles[0] + 2 * Math.PI], (a, b) => b - a).Max() <= Math.PI + 1e-4)
                continue;
            loose[circle] = true;
            foreach (var push in holding.Where(push => push.By != Link.Boundary))
                doubtful.Enqueue(push.By);
        }

        // A lone circle in a round container touches it everywhere, which one contact cannot show.
        return count == 1 && contacts.Count == 1 ? [] : [.. Enumerable.Range(0, count).Where(circle => loose[circle])];
    }
}
