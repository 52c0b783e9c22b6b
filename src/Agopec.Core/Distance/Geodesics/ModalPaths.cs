using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Agopec.Core.Problems.Speeds;

namespace Agopec.Core.Distance.Geodesics;

/// <summary>
/// Many short paths, timed eight at a time with no grid. A path is P(t) = a + t·Δ + u(t)·Δ⊥ with u = Σ cₖ φₖ, and its
/// time is |Δ| ∫ s(P) √(1 + u′²) dt. Every quantity is an array over the paths.
/// </summary>
internal sealed class ModalPaths(SpeedField field)
{
    /// <summary>How many vectors of paths are evaluated together.</summary>
    private const int Chunk = 8;
    private readonly Probe probe = new();
    private readonly Wide[] heights = new Wide[Chunk * 24];
    private readonly Wide[] slopes = new Wide[Chunk * 24];
    private Block[] blocks = [];

    public ModalRule Rule { get; set; } = ModalRule.Ladder[0];

    public int Count { get; private set; }

    public void Resize(int count)
    {
        Count = count;
        Lanes.Reserve(ref blocks, Lanes.For(count));
    }

    [MethodImpl(Lanes.Inline)]
    public void SetEnds(int path, Point start, Point end)
    {
        ref var block = ref blocks[path >> 3];
        (Lane(ref block.StartX, path), Lane(ref block.StartY, path)) = start;
        (Lane(ref block.AlongX, path), Lane(ref block.AlongY, path)) = end - start;
    }

    [MethodImpl(Lanes.Inline)]
    public ref double Coefficient(int path, int mode) => ref Lane(ref blocks[path >> 3].Coefficients[mode], path);

    [MethodImpl(Lanes.Inline)]
    public double Time(int path) => Lane(ref blocks[path >> 3].Time, path);

    /// <summary>The gradient of the time in the path's start, at a fixed shape.</summary>
    [MethodImpl(Lanes.Inline)]
    public Point StartSlope(int path) =>
        new(Lane(ref blocks[path >> 3].StartSlopeX, path), Lane(ref blocks[path >> 3].StartSlopeY, path));

    [MethodImpl(Lanes.Inline)]
    public Point EndSlope(int path) =>
        new(Lane(ref blocks[path >> 3].EndSlopeX, path), Lane(ref blocks[path >> 3].EndSlopeY, path));

    /// <summary>The derivative of the time in a coefficient, if the last measure asked for it.</summary>
    [MethodImpl(Lanes.Inline)]
    public double ModeSlope(int path, int mode) => Lane(ref blocks[path >> 3].ModeSlopes[mode], path);

    public void Measure(bool modeSlopes)
    {
        ClearIdleLanes();
        probe.Reserve(Chunk * Rule.Points * Lanes.Count);
        for (int from = 0, total = Lanes.For(Count); from < total; from += Chunk)
        {
            var chunk = blocks.AsSpan(from, Math.Min(Chunk, total - from));
            Place(chunk);
            field.Evaluate(probe, chunk.Length * Rule.Points * Lanes.Count);
            Integrate(chunk, modeSlopes);
        }
    }

    /// <summary>
    /// A vector's exp and sin take another way for all lanes if one is extreme, so none may keep an earlier path.
    /// </summary>
    private void ClearIdleLanes()
    {
        for (var path = Count; path % Lanes.Count != 0; path++)
        {
            SetEnds(path, default, default);
            for (var mode = 0; mode < ModalRule.MostModes; mode++)
                Coefficient(path, mode) = 0;
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static ref double Lane(ref Wide vector, int path) =>
        ref Unsafe.Add(ref Unsafe.As<Wide, double>(ref vector), path & 7);

    [MethodImpl(Lanes.Kernel)]
    private void Place(Span<Block> chunk)
    {
        var rule = Rule;
        var x = probe.X;
        var y = probe.Y;
        var at = 0;
        foreach (ref var block in chunk)
        {
            for (var q = 0; q < rule.Points; q++, at++)
            {
                Wide height = Wide.Zero;
                Wide slope = Wide.Zero;
                for (var k = 0; k < rule.Modes; k++)
                {
                    height += block.Coefficients[k] * rule.Heights[q * rule.Modes + k];
                    slope += block.Coefficients[k] * rule.Slopes[q * rule.Modes + k];
                }

                heights[at] = height;
                slopes[at] = slope;
                x[at] = block.StartX + block.AlongX * rule.Places[q] - block.AlongY * height;
                y[at] = block.StartY + block.AlongY * rule.Places[q] + block.AlongX * height;
            }
        }
    }

    [MethodImpl(Lanes.Kernel)]
    private void Integrate(Span<Block> chunk, bool modeSlopes)
    {
        var rule = Rule;
        var at = 0;
        foreach (ref var block in chunk)
        {
            var length = Vector512.Sqrt(
                block.AlongX * block.AlongX + block.AlongY * block.AlongY + Vector512.Create(1e-200)
            );
            Wide mean = Wide.Zero;
            Wide wholeX = Wide.Zero;
            Wide wholeY = Wide.Zero;
            Wide endX = Wide.Zero;
            Wide endY = Wide.Zero;
            for (var k = 0; modeSlopes && k < rule.Modes; k++)
                block.ModeSlopes[k] = Wide.Zero;
            for (var q = 0; q < rule.Points; q++, at++)
            {
                var stretch = rule.Modes == 0 ? Wide.One : Vector512.Sqrt(Wide.One + slopes[at] * slopes[at]);
                var weight = stretch * rule.Weights[q];
                Wide pullX = weight * probe.SlopeX[at];
                Wide pullY = weight * probe.SlopeY[at];
                mean += weight * probe.Slowness[at];
                wholeX += pullX;
                wholeY += pullY;
                endX += pullX * rule.Places[q] + pullY * heights[at];
                endY += pullY * rule.Places[q] - pullX * heights[at];
                if (!modeSlopes)
                    continue;
                var sideways = length * (pullY * block.AlongX - pullX * block.AlongY);
                var bending = length * probe.Slowness[at] * slopes[at] / stretch * rule.Weights[q];
                for (var k = 0; k < rule.Modes; k++)
                    block.ModeSlopes[k] +=
                        sideways * rule.Heights[q * rule.Modes + k] + bending * rule.Slopes[q * rule.Modes + k];
            }

            var tension = mean / length;
            block.Time = length * mean;
            block.EndSlopeX = tension * block.AlongX + length * endX;
            block.EndSlopeY = tension * block.AlongY + length * endY;
            block.StartSlopeX = length * wholeX - block.EndSlopeX;
            block.StartSlopeY = length * wholeY - block.EndSlopeY;
        }
    }

    private struct Block
    {
        public Wide StartX;
        public Wide StartY;
        public Wide AlongX;
        public Wide AlongY;
        public Wide Time;
        public Wide StartSlopeX;
        public Wide StartSlopeY;
        public Wide EndSlopeX;
        public Wide EndSlopeY;
        public PerMode Coefficients;
        public PerMode ModeSlopes;
    }

    [InlineArray(ModalRule.MostModes)]
    private struct PerMode
    {
        private Wide first;
    }
}
