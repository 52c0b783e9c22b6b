using System.Runtime.CompilerServices;
using Agopec.Core.Regions;
using Agopec.Core.Speeds;

namespace Agopec.Core.Geodesics;

/// <summary>
/// Geodesics that follow moving centres: to other centres, or to walls along which their ends slide. Each keeps its shape
/// between bendings, so that its time is a smooth function of the centres, and its last shape is the next bending's start.
/// </summary>
internal sealed class Tethers(SpeedField field, Wall[] walls)
{
    private readonly ModalPaths paths = new(field);
    private Tether[] all = [],
        trial = [];
    private Bending[] bendings = [];

    public int Count { get; private set; }

    public ModalRule Rule
    {
        get => paths.Rule;
        set => paths.Rule = value;
    }

    public ref Tether this[int index] => ref all[index];

    public void Clear() => Count = 0;

    public void Add(in Tether tether)
    {
        Lanes.Reserve(ref all, Count + 1);
        all[Count++] = tether;
    }

    public double Time(int index) => paths.Time(index);

    /// <summary>The gradient of the time in the first centre. A wall's end moves with that centre, and is counted in.</summary>
    [MethodImpl(Lanes.Inline)]
    public Point FromSlope(int index, Point centre)
    {
        if (all[index].To >= 0)
            return paths.StartSlope(index);
        ref readonly var wall = ref walls[~all[index].To];
        var end = End(all[index], centre);
        var along = wall.Tangent(end).Dot(paths.EndSlope(index));
        return paths.StartSlope(index)
            + (
                wall.IsRound
                    ? along * Math.Abs(wall.Radius) / (centre - wall.Start).LengthSquared * (centre - wall.Start).Left
                : wall.Share(centre) + all[index].Lean is > 0 and < 1 ? along * wall.Along.Unit
                : default
            );
    }

    public Point ToSlope(int index) => paths.EndSlope(index);

    /// <summary>Times every tether at its present shape.</summary>
    [MethodImpl(Lanes.Kernel)]
    public void Measure(ReadOnlySpan<Point> centres)
    {
        for (var k = 0; k < Count; k++)
        {
            ref readonly var tether = ref all[k];
            paths.SetEnds(
                k,
                centres[tether.From],
                tether.To >= 0 ? centres[tether.To] : End(tether, centres[tether.From])
            );
        }

        paths.Measure(modeSlopes: false);
    }

    /// <summary>Shortens every tether by gradient steps, each with its own step length. The modes' Hessian is nearly the time itself.</summary>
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
        foreach (var bulge in fanOut ? (ReadOnlySpan<double>)[-0.8, -0.35, 0.35, 0.8] : [])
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

    /// <summary>Drops the tethers that the last bending found longer than these times.</summary>
    public void Prune(double pairTime, double wallTime)
    {
        var kept = 0;
        for (var k = 0; k < Count; k++)
        {
            if (all[k].Time < (all[k].To >= 0 ? pairTime : wallTime))
                all[kept++] = all[k];
        }

        paths.Resize(Count = kept);
        LoadShapes(all);
    }

    [MethodImpl(Lanes.Inline)]
    private Point End(in Tether tether, Point centre)
    {
        ref readonly var wall = ref walls[~tether.To];
        return wall.IsRound
            ? wall.Start + Math.Abs(wall.Radius) * (centre - wall.Start).Turned(new(1, tether.Lean)).Unit
            : wall.Start + Math.Clamp(wall.Share(centre) + tether.Lean, 0, 1) * wall.Along;
    }

    [MethodImpl(Lanes.Kernel)]
    private void LoadShapes(Tether[] from)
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
            paths.SetEnds(
                k,
                centres[trial[k].From],
                trial[k].To >= 0 ? centres[trial[k].To] : End(trial[k], centres[trial[k].From])
            );
        paths.Measure(modeSlopes: true);
        for (var k = 0; k < Count; k++)
        {
            ref var bending = ref bendings[k];
            var time = paths.Time(k);
            if (!(time < bending.Time))
            {
                bending.Stride *= adapt ? 0.35 : 1;
                continue;
            }

            (all[k], bending.Time) = (trial[k], time);
            for (var mode = 0; mode < Rule.Modes; mode++)
                bending.Step[mode] = Math.Clamp(-paths.ModeSlope(k, mode) / time, -0.25, 0.25);
            bending.LeanStep = all[k].To >= 0 ? 0 : LeanStep(k, centres[all[k].From], time);
        }
    }

    /// <summary>Newton's step for the end along its wall, as a change of lean.</summary>
    private double LeanStep(int index, Point centre, double time)
    {
        ref readonly var wall = ref walls[~all[index].To];
        var end = End(all[index], centre);
        var length = (end - centre).Length;
        var slide = length * Math.Clamp(-wall.Tangent(end).Dot(paths.EndSlope(index)) * length / time, -0.4, 0.4);
        if (wall.IsRound)
            return slide
                / Math.Max(0.2, 1 + length / wall.Radius)
                / Math.Abs(wall.Radius)
                * (1 + all[index].Lean * all[index].Lean);

        // An end held at a corner has yet to lean as far as the corner; the step starts from there.
        var share = wall.Share(centre) + all[index].Lean;
        var wanted = Math.Clamp(share, 0, 1) + slide / wall.Length;
        return share is > 0 and < 1 || wanted is > 0 and < 1 ? wanted - share : 0;
    }

    private struct Bending
    {
        public double Time,
            Stride,
            LeanStep;
        public Modes Step;
    }
}

/// <summary>One geodesic of <see cref="Tethers"/>.</summary>
internal struct Tether(int from, int to)
{
    public readonly int From = from;

    /// <summary>A centre's index, or the bitwise complement of a wall's.</summary>
    public readonly int To = to;

    /// <summary>How far the end lies from the plain nearest point: a share of an edge, or the tangent of an angle on a circle.</summary>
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
