using System.Runtime.CompilerServices;
using Agopec.Core.Distance.Integration;
using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Networks;

/// <summary>
/// Moves the vertices of a path so that it takes less time. Each round offers every vertex a few places, and dynamic
/// programming picks the best of all their combinations; so a whole stretch can move at once. A vertex on a seam slides
/// along it. One thread at a time.
/// </summary>
internal sealed class VertexMover(PathSpace paths)
{
    /// <summary>The most places that a vertex is offered in a round.</summary>
    private const int Choices = 8;

    /// <summary>The most rounds in one descent.</summary>
    private const int MostRounds = 400;

    /// <summary>The step shrinks by this factor after a round that gains nothing.</summary>
    private const double Shrink = 3;

    /// <summary>The step doubles after this many rounds in a row that gain.</summary>
    private const int RoundsToGrow = 3;

    /// <summary>The least step, as a share of the region's size.</summary>
    private const double LeastStep = 1e-11;

    /// <summary>A round counts as a gain if it saves this share of the tolerance.</summary>
    private const double LeastGain = 1.0 / 16;

    /// <summary>The descent ends when <see cref="Sensitivity"/> is at most this many tolerances.</summary>
    private const double SettledSensitivity = 4;

    /// <summary>
    /// A jump within this share of a move is the one that the vertex stands on, and does not stop it.
    /// </summary>
    private const double OwnSeamShare = 1e-3;

    /// <summary>A move must gain this share of its segment, or vertices would drift along straight stretches.</summary>
    private const double Rounding = 1e-12;

    private readonly Integrator integrator = paths.Integrator;
    private readonly Boundary boundary = paths.Region.Boundary;
    private readonly Box bounds = paths.Region.Bounds;
    private readonly List<Seam> seams = [];
    private List<Point> path = [];
    private bool endSlides;
    private bool heedsSeams;
    private int[] offerCounts = [];
    private double[] segmentTimes = [];

    // Each of these has an entry for every offer, at vertex * Choices + offer.
    private Point[] offers = [];
    private double[] leastTimes = [];
    private int[] previousOffers = [];
    private double[] losses = [];

    /// <summary>
    /// Rounds at ever smaller steps, until a step either way would change the time by less than the tolerance.
    /// </summary>
    /// <param name="vertices">The path, which is changed in place. Its first vertex stays.</param>
    /// <param name="time">The time that the path takes now.</param>
    /// <param name="toWall">Whether its last vertex may slide along the boundary.</param>
    /// <param name="step">How far a vertex may move in the first round.</param>
    /// <param name="tolerance">The gain, as a share of the time, that is too small to go on for.</param>
    /// <param name="alongSeams">False lets the vertices move across seams as if there were none.</param>
    public void Descend(
        List<Point> vertices,
        double time,
        bool toWall,
        double step,
        double tolerance,
        bool alongSeams = true
    )
    {
        Load(vertices, toWall);
        heedsSeams = alongSeams;
        var gains = 0;
        var isWide = true;
        for (var round = 0; round < MostRounds && step > LeastStep * bounds.Size; round++)
        {
            for (var k = 0; k < path.Count; k++)
                Offer(k, step, isWide);
            var next = Choose();
            var gained = time - next > tolerance * next * LeastGain;
            time = next;
            gains = gained ? gains + 1 : 0;
            isWide = !gained;
            if (gained)
            {
                step *= gains % RoundsToGrow == 0 ? 2 : 1;
                continue;
            }
            if (!(Sensitivity() > SettledSensitivity * tolerance * time))
                return;
            step /= Shrink;
        }
    }

    private void Load(List<Point> vertices, bool toWall)
    {
        path = vertices;
        endSlides = toWall;
        Lanes.Reserve(ref offers, Choices * path.Count);
        Lanes.Reserve(ref leastTimes, Choices * path.Count);
        Lanes.Reserve(ref previousOffers, Choices * path.Count);
        Lanes.Reserve(ref losses, Choices * path.Count);
        Lanes.Reserve(ref offerCounts, path.Count);
        Lanes.Reserve(ref segmentTimes, path.Count);
    }

    /// <summary>
    /// What the vertices would lose in all, if each alone took its cheapest step. It bounds what smaller steps can
    /// gain.
    /// </summary>
    private double Sensitivity()
    {
        var total = 0.0;
        for (var k = 1; k < path.Count; k++)
        {
            var least = double.PositiveInfinity;
            for (var offer = 1; offer < Math.Min(offerCounts[k], 3); offer++)
                least = Math.Min(least, losses[k * Choices + offer]);
            total += offerCounts[k] > 1 ? Math.Max(0, least) : 0;
        }
        return total;
    }

    /// <summary>Lists the places that a vertex may move to; the first is where it is.</summary>
    /// <param name="k">The vertex.</param>
    /// <param name="step">How far it may move.</param>
    /// <param name="isWide">Whether it may also leave its seam, or move along the path.</param>
    private void Offer(int k, double step, bool isWide)
    {
        var place = path[k];
        offerCounts[k] = 0;
        Add(k, place);
        if (k == 0 || (k == path.Count - 1 && !endSlides))
            return;
        if (k == path.Count - 1)
        {
            var along = boundary.Walls[boundary.Nearest(place).Wall].Tangent(place);
            Add(k, boundary.Nearest(UpToSeam(place, step * along)).Foot);
            Add(k, boundary.Nearest(UpToSeam(place, -step * along)).Foot);
            Add(k, boundary.Nearest(path[k - 1]).Foot);
            return;
        }
        var heading = ((path[k] - path[k - 1]).Unit + (path[k + 1] - path[k]).Unit).Unit;
        Span<Point> rails = stackalloc Point[2];
        var count = heedsSeams ? integrator.SeamsThrough(place, rails) : 0;
        for (var sign = -1; sign <= 1 && count == 0; sign += 2)
            Add(k, UpToSeam(place, sign * step * heading.Left));
        foreach (var rail in rails[..count])
        {
            Add(k, integrator.Slide(place, step * rail));
            Add(k, integrator.Slide(place, -step * rail));
        }
        if (!isWide || !heedsSeams)
            return;
        var other = count == 0 ? heading : rails[0].Left;
        for (var sign = -1; sign <= 1 && count < 2; sign += 2)
            Add(k, UpToSeam(place, sign * step * other));
        if (paths.Barriers is not null && boundary.Distance(place, 2 * step) < 2 * step)
        {
            var wall = boundary.Walls[boundary.Nearest(place).Wall];
            if (!wall.IsRound)
                Add(k, wall.At(wall.Share(place) < 0.5 ? 0 : 1));
        }
    }

    /// <summary>Adds an offer. All but the first, where the vertex is, are kept within the region's bounds.</summary>
    private void Add(int k, Point place)
    {
        var offer = offerCounts[k]++;
        offers[k * Choices + offer] =
            offer == 0
                ? place
                : new(Math.Clamp(place.X, bounds.Left, bounds.Right), Math.Clamp(place.Y, bounds.Bottom, bounds.Top));
    }

    /// <summary>A move that ends at the first jump in its way.</summary>
    private Point UpToSeam(Point place, Point move)
    {
        if (!heedsSeams)
            return place + move;

        integrator.Seams(place, place + move, seams);
        foreach (var seam in seams)
        {
            if (seam.IsJump && seam.Share > OwnSeamShare)
                return place + seam.Share * move;
        }
        return place + move;
    }

    /// <summary>
    /// Takes the best combination of the offers, and returns its time. It also notes what each offer alone would lose.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private double Choose()
    {
        leastTimes[0] = 0;
        for (var k = 1; k < path.Count; k++)
        {
            var here = k * Choices;
            var before = here - Choices;
            for (var to = 0; to < offerCounts[k]; to++)
            {
                leastTimes[here + to] = double.PositiveInfinity;
                previousOffers[here + to] = 0;
                for (var from = 0; from < offerCounts[k - 1]; from++)
                {
                    var time = paths.Time(offers[before + from], offers[here + to]);
                    if (from == 0 && to == 0)
                        segmentTimes[k] = time;
                    if (from == 0)
                        losses[here + to] = time - segmentTimes[k];
                    if (to == 0)
                        losses[before + from] += time - segmentTimes[k];

                    var total = leastTimes[before + from] + time * (to > 0 ? 1 + Rounding : 1);
                    if (total >= leastTimes[here + to])
                        continue;
                    leastTimes[here + to] = total;
                    previousOffers[here + to] = from;
                }
            }
        }
        var last = path.Count - 1;
        var ends = leastTimes.AsSpan(last * Choices, offerCounts[last]);
        var pick = 0;
        for (var offer = 1; offer < ends.Length; offer++)
            pick = ends[offer] < ends[pick] ? offer : pick;
        var least = ends[pick];
        for (var k = last; k > 0; k--)
        {
            path[k] = offers[k * Choices + pick];
            pick = previousOffers[k * Choices + pick];
        }
        return least;
    }
}
