using Agopec.Core.Problems;
using Agopec.Core.Verification;

namespace Agopec.Core.Covering;

/// <summary>Takes out of a covering the centres that it does not need. Centres are on the chart.</summary>
/// <param name="model">The problem.</param>
/// <param name="wanted">The radius.</param>
internal sealed class NeedlessCentres(CoverModel model, WantedRadius wanted)
{
    /// <summary>In radii: a centre's own land is judged this far from it.</summary>
    private const double JudgedReach = 1.5;

    /// <summary>The share by which a time between samples may exceed the true one.</summary>
    private const double SampleError = 0.02;

    /// <summary>
    /// The most measurements that are spent on one covering, where they are quick and where they are not.
    /// </summary>
    private static readonly (int Quick, int Slow) MostTrials = (200, 4);

    private readonly Domain domain = model.Domain;

    /// <summary>The centres that are left, in their order.</summary>
    /// <param name="centres">A covering.</param>
    /// <param name="missedPlace">The verifier: a place that some centres do not reach, or null if they cover.</param>
    /// <param name="stop">Abandons the work.</param>
    public Point[] Removed(Point[] centres, Func<Point[], Point?> missedPlace, CancellationToken stop) =>
        model.Metric.RoundSpeed is { } speed ? InPlane(centres, speed, stop) : BySamples(centres, missedPlace, stop);

    /// <summary>
    /// Only the land near a centre can depend on it, and the farthest point of that is found exactly.
    /// </summary>
    private Point[] InPlane(Point[] centres, double speed, CancellationToken stop)
    {
        var coverage = new PlaneCoverage(domain.Region, speed);
        var reach = wanted.Value * speed;
        Point[] all = [.. centres, .. domain.Fixed];
        var grid = new CellGrid();
        grid.Build(all, reach);
        var isRemoved = new bool[all.Length];
        var left = centres.Length;
        for (var centre = centres.Length - 1; centre >= 0 && left > 1; centre--)
        {
            stop.ThrowIfCancellationRequested();
            var near = grid.Near(all[centre], (JudgedReach + 1.01) * reach).ToArray();
            Point[] others = [.. near.Where(other => other != centre && !isRemoved[other]).Select(other => all[other])];
            isRemoved[centre] = wanted.IsMetByCovering(
                coverage.LatestWithin(new(all[centre], JudgedReach * reach), others) * (1 + WantedRadius.Tolerance / 2)
            );
            left -= isRemoved[centre] ? 1 : 0;
        }

        return [.. centres.Where((_, centre) => !isRemoved[centre])];
    }

    /// <summary>
    /// The samples say which centres may be needless, and the verifier decides. A place that it finds uncovered shows
    /// that the nearest of the removed centres is needed.
    /// </summary>
    private Point[] BySamples(Point[] centres, Func<Point[], Point?> missedPlace, CancellationToken stop)
    {
        var ground = model.Ground(centres.Length);
        var spread = ground.NewSpreader();
        var isLand = new bool[ground.Places.Length];
        Array.ForEach([.. ground.Edge, .. ground.Inland], place => isLand[place] = true);

        // Where a trial takes many seconds, only the centres that are plainly needless get one.
        var reach = model.Metric.IsVast
            ? wanted.Value - model.TimeBetweenSamples(centres.Length)
            : wanted.Value * (1 + SampleError);
        var reached = Array.ConvertAll([.. centres, .. domain.Fixed], Reached);
        var isNeeded = new bool[centres.Length];
        var isRemoved = new bool[centres.Length];
        var isQuick = model.Metric.VerifiesQuickly(centres.Length);
        for (var trials = isQuick ? MostTrials.Quick : MostTrials.Slow; trials > 0; trials--)
        {
            var suspects = Suspects(reached, isNeeded, isRemoved, ground.Places.Length);
            if (suspects.Count == 0)
                break;

            if (
                missedPlace([.. centres.Where((_, centre) => !isRemoved[centre] && !suspects.Contains(centre))]) is
                { } place
            )
                isNeeded[suspects.MinBy(centre => (centres[centre] - place).LengthSquared)] = true;
            else
                suspects.ForEach(centre => isRemoved[centre] = true);
        }

        return [.. centres.Where((_, centre) => !isRemoved[centre])];

        int[] Reached(Point centre)
        {
            stop.ThrowIfCancellationRequested();
            return [.. spread(centre, reach).ToArray().Select(each => each.Node).Where(place => isLand[place])];
        }
    }

    /// <summary>Centres that can all go together and leave every sample reached. One centre at least stays.</summary>
    private static List<int> Suspects(int[][] reached, bool[] isNeeded, bool[] isRemoved, int places)
    {
        var covers = new int[places];
        foreach (var (centre, own) in reached.Index())
            Array.ForEach(centre < isRemoved.Length && isRemoved[centre] ? [] : own, place => covers[place]++);

        List<int> suspects = [];
        var left = isRemoved.Count(removed => !removed);
        for (var centre = isRemoved.Length - 1; centre >= 0 && suspects.Count + 1 < left; centre--)
        {
            if (isNeeded[centre] || isRemoved[centre] || Array.Exists(reached[centre], place => covers[place] == 1))
                continue;

            suspects.Add(centre);
            Array.ForEach(reached[centre], place => covers[place]--);
        }

        return suspects;
    }
}
