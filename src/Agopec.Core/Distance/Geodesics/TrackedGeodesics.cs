using System.Runtime.CompilerServices;
using Agopec.Core.Problems.Speeds;
using Agopec.Core.Regions;

namespace Agopec.Core.Distance.Geodesics;

/// <summary>
/// Geodesics that follow moving centres: to other centres, or to walls along which their ends slide. Each keeps its
/// shape between bendings, so that its time is a smooth function of the centres, and its last shape is the next
/// bending's start.
/// </summary>
internal sealed class TrackedGeodesics(SpeedField field, Wall[] walls)
{
    /// <summary>The most that one step changes a mode's coefficient, in path lengths.</summary>
    private const double LargestModeStep = 0.25;

    /// <summary>The most that one step slides an end along its wall, in path lengths.</summary>
    private const double LargestSlide = 0.4;

    /// <summary>What is left of a geodesic's step length after a step that did not shorten it.</summary>
    private const double Backtrack = 0.35;

    /// <summary>
    /// A concave wall lets a path's end slide more freely. This is the lower limit, as a share of a straight wall's
    /// stiffness.
    /// </summary>
    private const double LeastWallStiffness = 0.2;

    /// <summary>
    /// The sideways bulges from which a new path is also bent, in case it is shorter round the other side.
    /// </summary>
    private static readonly double[] FanOfBulges = [-0.8, -0.35, 0.35, 0.8];

    private readonly ModalPaths paths = new(field);
    private TrackedGeodesic[] all = [];
    private TrackedGeodesic[] trial = [];
    private Bending[] bendings = [];

    public int Count { get; private set; }

    public ModalRule Rule
    {
        get => paths.Rule;
        set => paths.Rule = value;
    }

    public ref TrackedGeodesic this[int index] => ref all[index];

    public void Clear() => Count = 0;

    public void Add(in TrackedGeodesic geodesic)
    {
        Lanes.Reserve(ref all, Count + 1);
        all[Count++] = geodesic;
    }

    public double Time(int index) => paths.Time(index);

    /// <summary>
    /// The gradient of the time in the first centre. A wall's end moves with that centre, and is counted in.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public Point FromSlope(int index, Point centre)
    {
        if (all[index].To >= 0)
            return paths.StartSlope(index);
        ref readonly var wall = ref walls[~all[index].To];
        var end = End(all[index], centre);
        var along = wall.Tangent(end).Dot(paths.EndSlope(index));
        if (wall.IsRound)
        {
            var spoke = centre - wall.Start;
            return paths.StartSlope(index) + along * Math.Abs(wall.Radius) / spoke.LengthSquared * spoke.Left;
        }

        var slides = wall.Share(centre) + all[index].Lean is > 0 and < 1;
        return paths.StartSlope(index) + (slides ? along * wall.Along.Unit : default);
    }

    public Point ToSlope(int index) => paths.EndSlope(index);

    /// <summary>Times every geodesic at its present shape.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Measure(ReadOnlySpan<Point> centres)
    {
        for (var k = 0; k < Count; k++)
        {
            ref readonly var geodesic = ref all[k];
            paths.SetEnds(
                k,
                centres[geodesic.From],
                geodesic.To >= 0 ? centres[geodesic.To] : End(geodesic, centres[geodesic.From])
            );
        }

        paths.Measure(modeSlopes: false);
    }

    /// <summary>
    /// Shortens every geodesic by gradient steps, each with its own step length. The modes' Hessian is nearly the time
    /// itself.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public void Bend(ReadOnlySpan<Point> centres, int steps, bool fanOut = false)
    {
        Lanes.Reserve(ref trial, Count);
        Lanes.Reserve(ref bendings, Count);
        paths.Resize(Count);
        Array.Copy(all, trial, Count);
        Array.Fill(bendings, new Bending { Time = double.MaxValue, Stride = 1 }, 0, Count);
        Try(centres);

        // Beside a slow patch the chord is on neither of the two ways round, so a fan of arcs is tried first.
        foreach (var bulge in fanOut ? FanOfBulges : [])
        {
            for (var k = 0; k < Count; k++)
            {
                trial[k] = all[k] with { Shape = default };
                trial[k].Shape[0] = bulge;
            }

            Try(centres, adapt: false);
        }

        for (var step = 0; step < steps; step++)
        {
            for (var k = 0; k < Count; k++)
            {
                ref readonly var bending = ref bendings[k];
                trial[k].Lean = all[k].Lean + bending.Stride * bending.LeanStep;
                for (var mode = 0; mode < Rule.Modes; mode++)
                    trial[k].Shape[mode] = all[k].Shape[mode] + bending.Stride * bending.Step[mode];
            }

            Try(centres);
        }

        for (var k = 0; k < Count; k++)
            all[k].Time = bendings[k].Time;
        LoadShapes(all);
    }

    /// <summary>Drops the geodesics that the last bending found longer than these times.</summary>
    public void Prune(double pairTime, double wallTime)
    {
        var kept = 0;
        for (var k = 0; k < Count; k++)
        {
            if (all[k].Time < (all[k].To >= 0 ? pairTime : wallTime))
                all[kept++] = all[k];
        }

        Count = kept;
        paths.Resize(kept);
        LoadShapes(all);
    }

    [MethodImpl(Lanes.Inline)]
    private Point End(in TrackedGeodesic geodesic, Point centre)
    {
        ref readonly var wall = ref walls[~geodesic.To];
        return wall.IsRound
            ? wall.Start + Math.Abs(wall.Radius) * (centre - wall.Start).Turned(new(1, geodesic.Lean)).Unit
            : wall.Start + Math.Clamp(wall.Share(centre) + geodesic.Lean, 0, 1) * wall.Along;
    }

    [MethodImpl(Lanes.Kernel)]
    private void LoadShapes(TrackedGeodesic[] from)
    {
        for (var k = 0; k < Count; k++)
        {
            for (var mode = 0; mode < Rule.Modes; mode++)
                paths.Coefficient(k, mode) = from[k].Shape[mode];
        }
    }

    /// <summary>Measures the trial shapes, keeps those that are shorter, and notes the next step from them.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void Try(ReadOnlySpan<Point> centres, bool adapt = true)
    {
        LoadShapes(trial);
        for (var k = 0; k < Count; k++)
        {
            paths.SetEnds(
                k,
                centres[trial[k].From],
                trial[k].To >= 0 ? centres[trial[k].To] : End(trial[k], centres[trial[k].From])
            );
        }
        paths.Measure(modeSlopes: true);
        for (var k = 0; k < Count; k++)
        {
            ref var bending = ref bendings[k];
            var time = paths.Time(k);
            if (!(time < bending.Time))
            {
                bending.Stride *= adapt ? Backtrack : 1;
                continue;
            }

            all[k] = trial[k];
            bending.Time = time;
            for (var mode = 0; mode < Rule.Modes; mode++)
                bending.Step[mode] = Math.Clamp(-paths.ModeSlope(k, mode) / time, -LargestModeStep, LargestModeStep);
            bending.LeanStep = all[k].To >= 0 ? 0 : LeanStep(k, centres[all[k].From], time);
        }
    }

    /// <summary>Newton's step for the end along its wall, as a change of lean.</summary>
    private double LeanStep(int index, Point centre, double time)
    {
        ref readonly var wall = ref walls[~all[index].To];
        var end = End(all[index], centre);
        var length = (end - centre).Length;
        var slide =
            length
            * Math.Clamp(-wall.Tangent(end).Dot(paths.EndSlope(index)) * length / time, -LargestSlide, LargestSlide);
        if (wall.IsRound)
        {
            return slide
                / Math.Max(LeastWallStiffness, 1 + length / wall.Radius)
                / Math.Abs(wall.Radius)
                * (1 + all[index].Lean * all[index].Lean);
        }

        // An end held at a corner has yet to lean as far as the corner; the step starts from there.
        var share = wall.Share(centre) + all[index].Lean;
        var wanted = Math.Clamp(share, 0, 1) + slide / wall.Length;
        return share is > 0 and < 1 || wanted is > 0 and < 1 ? wanted - share : 0;
    }

    private struct Bending
    {
        public double Time;
        public double Stride;
        public double LeanStep;
        public Modes Step;
    }
}

/// <summary>One geodesic of <see cref="TrackedGeodesics"/>.</summary>
internal struct TrackedGeodesic(int from, int to)
{
    public readonly int From = from;

    /// <summary>A centre's index, or the bitwise complement of a wall's.</summary>
    public readonly int To = to;

    /// <summary>
    /// How far the end lies from the plain nearest point: a share of an edge, or the tangent of an angle on a circle.
    /// </summary>
    public double Lean;

    /// <summary>The time at the last bending.</summary>
    public double Time;

    public Modes Shape;
}

[InlineArray(ModalRule.MostModes)]
internal struct Modes
{
    private double first;
}
