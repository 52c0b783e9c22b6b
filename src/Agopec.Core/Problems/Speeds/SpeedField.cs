using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Agopec.Core.Problems.Speeds;

/// <summary>
/// A speed that varies, compiled once to a tape of vector operations that gives the slowness 1/f and its exact gradient
/// for many points at a time. Safe to share between threads.
/// </summary>
internal sealed unsafe class SpeedField
{
    /// <summary>The slowness where the speed is not positive and finite, which may be so outside the region.</summary>
    public const double Blocked = 1e40;

    /// <summary>How many vectors of places a formula is evaluated at in one pass.</summary>
    private const int Batch = 16;

    /// <summary>A path that takes this long has crossed blocked ground, however short a piece of it.</summary>
    public const double BlockedTime = Blocked * 1e-15;

    [ThreadStatic]
    private static AlignedVectors? registers;

    [ThreadStatic]
    private static SpeedField? loaded;

    private readonly Node[] nodes;
    private readonly int[] valueTape;
    private readonly int[] fullTape;
    private readonly int speed;
    private readonly int slowness;
    private readonly int slopeX;
    private readonly int slopeY;
    private readonly Raster? raster;
    private readonly Sampling sampling;

    public SpeedField(Graph graph, int speed, Raster? raster, Sampling sampling = Sampling.Smooth)
    {
        this.sampling = sampling;
        this.speed = speed;
        this.raster = raster;
        slowness = graph.Divide(graph.One, speed);
        slopeX = graph.Derivative(slowness, graph.X);
        slopeY = graph.Derivative(slowness, graph.Y);
        nodes = [.. graph.Nodes];
        valueTape = Tape(speed, slowness);
        fullTape = Tape(speed, slowness, slopeX, slopeY);
    }

    /// <summary>The formula's graph, and the node of it that is the speed.</summary>
    public Node[] Nodes => nodes;

    public int SpeedNode => speed;

    /// <summary>The speed as written, whatever it is.</summary>
    public double SpeedAt(Point p) => RunOne(valueTape, p)[speed * Batch][0];

    public double SlownessAt(Point p)
    {
        var value = RunOne(valueTape, p)[slowness * Batch][0];
        return value is > 0 and < Blocked ? value : Blocked;
    }

    /// <summary>
    /// Fills in the slowness at the first <paramref name="points"/> of <paramref name="probe"/>, and on request its
    /// gradient.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public void Evaluate(Probe probe, int points, bool slopes = true)
    {
        var memory = Registers();
        for (int from = 0, vectors = Lanes.For(points); from < vectors; from += Batch)
        {
            var count = Math.Min(Batch, vectors - from);
            Run(slopes ? fullTape : valueTape, probe.X.AsSpan(from, count), probe.Y.AsSpan(from, count), memory);
            for (var k = 0; k < count; k++)
            {
                var s = memory[slowness * Batch + k];
                var sound = Vector512.GreaterThan(s, Wide.Zero) & Vector512.LessThan(s, Vector512.Create(Blocked));
                probe.Slowness[from + k] = Vector512.ConditionalSelect(sound, s, Vector512.Create(Blocked));
                if (!slopes)
                    continue;
                Wide sx = memory[slopeX * Batch + k];
                Wide sy = memory[slopeY * Batch + k];
                sound &= Vector512.LessThan(Vector512.Abs(sx) + Vector512.Abs(sy), Vector512.Create(1e100));
                probe.SlopeX[from + k] = sx & sound;
                probe.SlopeY[from + k] = sy & sound;
            }
        }
    }

    /// <summary>The nodes that the roots depend on, in order, less the constants.</summary>
    private int[] Tape(params int[] roots) =>
        Array.FindAll(Graph.Used(nodes, roots), k =>
            nodes[k].Operation is not (Operation.Constant or Operation.SampleSlope)
        );

    /// <summary>This thread's registers, with this field's constants in them.</summary>
    private Wide* Registers()
    {
        registers ??= new();
        if (loaded != this)
        {
            registers.Reserve(nodes.Length * Batch);
            for (var k = 0; k < nodes.Length; k++)
                new Span<Wide>(registers.Start + k * Batch, Batch).Fill(Vector512.Create(nodes[k].Value));
            loaded = this;
        }

        return registers.Start;
    }

    private Wide* RunOne(int[] tape, Point p)
    {
        var memory = Registers();
        Run(tape, [Vector512.Create(p.X)], [Vector512.Create(p.Y)], memory);
        return memory;
    }

    [MethodImpl(Lanes.Kernel)]
    private void Run(int[] tape, ReadOnlySpan<Wide> x, ReadOnlySpan<Wide> y, Wide* memory)
    {
        var count = x.Length;
        foreach (var index in tape)
        {
            ref readonly var node = ref nodes[index];
            Wide* to = memory + index * Batch;
            Wide* a = memory + node.A * Batch;
            Wide* b = memory + node.B * Batch;
            Wide* c = memory + node.C * Batch;
            switch (node.Operation)
            {
                case Operation.X:
                    for (var k = 0; k < count; k++)
                        to[k] = x[k];
                    break;
                case Operation.Y:
                    for (var k = 0; k < count; k++)
                        to[k] = y[k];
                    break;
                case Operation.Add:
                    for (var k = 0; k < count; k++)
                        to[k] = a[k] + b[k];
                    break;
                case Operation.Subtract:
                    for (var k = 0; k < count; k++)
                        to[k] = a[k] - b[k];
                    break;
                case Operation.Multiply:
                    for (var k = 0; k < count; k++)
                        to[k] = a[k] * b[k];
                    break;
                case Operation.Divide:
                    for (var k = 0; k < count; k++)
                        to[k] = a[k] / b[k];
                    break;
                case Operation.Sqrt:
                    for (var k = 0; k < count; k++)
                        to[k] = Vector512.Sqrt(a[k]);
                    break;
                case Operation.Min:
                    for (var k = 0; k < count; k++)
                        to[k] = Vector512.Min(a[k], b[k]);
                    break;
                case Operation.Max:
                    for (var k = 0; k < count; k++)
                        to[k] = Vector512.Max(a[k], b[k]);
                    break;
                case Operation.IfNegative:
                    for (var k = 0; k < count; k++)
                        to[k] = IfNegative(a[k], b[k], c[k]);
                    break;
                case Operation.Sample:
                    Sample((double*)a, (double*)b, (double*)to, count * Lanes.Count);
                    break;
                default:
                    Transcendental(node.Operation, a, b, to, count);
                    break;
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Wide IfNegative(Wide test, Wide then, Wide otherwise) =>
        Vector512.ConditionalSelect(Vector512.LessThan(test, Wide.Zero), then, otherwise);

    private static void Transcendental(Operation operation, Wide* a, Wide* b, Wide* to, int count)
    {
        switch (operation)
        {
            case Operation.Exp:
                for (var k = 0; k < count; k++)
                    to[k] = Vector512.Exp(a[k]);
                break;
            case Operation.Log:
                for (var k = 0; k < count; k++)
                    to[k] = Vector512.Log(a[k]);
                break;
            case Operation.Sin:
                for (var k = 0; k < count; k++)
                    to[k] = Vector512.Sin(a[k]);
                break;
            case Operation.Cos:
                for (var k = 0; k < count; k++)
                    to[k] = Vector512.Cos(a[k]);
                break;
            default:
                for (var k = 0; k < count * Lanes.Count; k++)
                    ((double*)to)[k] = Graph.Fold(operation, ((double*)a)[k], ((double*)b)[k]);
                break;
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void Sample(double* x, double* y, double* to, int points)
    {
        if (sampling != Sampling.Smooth)
        {
            for (var k = 0; k < points; k++)
                to[k] = raster!.CellAt(x[k], y[k]);
            new Span<double>(to + Batch * Lanes.Count, 2 * Batch * Lanes.Count).Clear();
            return;
        }
        const int next = Batch * Lanes.Count;
        for (var k = 0; k < points; k++)
            to[k] = raster!.Interpolate(x[k], y[k], out to[k + next], out to[k + 2 * next]);
    }
}
