using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Singles = System.Runtime.Intrinsics.Vector512<float>;

namespace Agopec.Core.Search.Compression;

/// <summary>
/// Lowers the enthalpy of soft circles by L-BFGS with a backtracking line search. It allocates only when the
/// layout grows. The history and the direction are kept in single precision: they only steer, and half the memory is
/// twice the speed.
/// </summary>
internal sealed unsafe class Lbfgs<TEnergy>(TEnergy energy)
    where TEnergy : Energy
{
    /// <summary>The steps that are remembered. More steer better, and cost as much more.</summary>
    private const int Memory = 5;

    /// <summary>The inverse curvature that is assumed before any step has shown it.</summary>
    private const double FirstScale = 0.2;

    /// <summary>Armijo's rule: a step must gain this share of what its slope promises.</summary>
    private const double SufficientFall = 1e-4;

    /// <summary>The most times that a step is shortened to meet that rule.</summary>
    private const int MostBacktracks = 8;

    /// <summary>After a step that fails, the next is at least this share of it.</summary>
    private const double LeastBacktrack = 0.1;

    /// <summary>After a step that fails, the next is at most this share of it.</summary>
    private const double LargestBacktrack = 0.6;

    private readonly AlignedVectors history = new();
    private readonly AlignedVectors direction = new();
    private readonly AlignedVectors gradient = new();
    private readonly AlignedVectors shortGradient = new();
    private readonly double[] perCurvature = new double[Memory];
    private readonly double[] shares = new double[Memory];
    private AlignedVectors z = new();
    private AlignedVectors trial = new();
    private int vectors;
    private int halved;
    private int remembered;
    private int newest;
    private int movable;
    private double scale;
    private double slopeSquared;
    private double evaluatedAt;

    public TEnergy Energy => energy;

    public double Enthalpy { get; private set; }

    public double Extent => energy.Extent(z.Start);

    private Singles* Gradient => (Singles*)shortGradient.Start;

    public void Load(ReadOnlySpan<Point> centres, int movable, double extent)
    {
        energy.Load(centres, movable, extent, z);
        vectors = energy.Vectors;
        remembered = 0;
        scale = FirstScale;
        evaluatedAt = double.NaN;
        this.movable = movable;
        gradient.Reserve(vectors);
        trial.Reserve(vectors);
        halved = vectors / 2;
        direction.Reserve(halved);
        shortGradient.Reserve(halved);
        history.Reserve(2 * Memory * halved);
    }

    public void Read(Span<Point> centres) => energy.Read(z.Start, centres);

    /// <summary>Each circle's share of the energy.</summary>
    public void Stress(Span<double> stress)
    {
        stress.Clear();
        energy.Stress(z.Start, stress);
    }

    /// <summary>
    /// Takes up to this many steps. True once the typical force on a circle is below <paramref name="tolerance"/> times
    /// the pressure.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    public bool Descend(int steps, double tolerance, CancellationToken stop)
    {
        var refreshed = !double.IsNaN(evaluatedAt) && energy.Refresh(z.Start);
        if (refreshed || evaluatedAt != energy.Pressure)
            Evaluate();
        var flat = movable * (tolerance * energy.Pressure) * (tolerance * energy.Pressure);
        for (var step = 0; step < steps; step++)
        {
            stop.ThrowIfCancellationRequested();
            if (!(slopeSquared > flat))
                return true;
            if (LineSearch(Direction()))
                continue;
            if (remembered == 0)
                return true;
            remembered = 0;
            scale = FirstScale;
            Evaluate();
        }

        return slopeSquared <= flat;
    }

    private void Evaluate()
    {
        Enthalpy = energy.Evaluate(z.Start, gradient.Start);
        evaluatedAt = energy.Pressure;
        for (var k = 0; k < halved; k++)
            Gradient[k] = Vector512.Narrow(gradient.Start[2 * k], gradient.Start[2 * k + 1]);
        slopeSquared = Dot(Gradient, Gradient);
    }

    [MethodImpl(Lanes.Inline)]
    private int Slot(int age) => age <= newest ? newest - age : newest - age + Memory;

    [MethodImpl(Lanes.Inline)]
    private Singles* Move(int slot) => (Singles*)history.Start + 2 * slot * halved;

    [MethodImpl(Lanes.Inline)]
    private Singles* Change(int slot) => (Singles*)history.Start + (2 * slot + 1) * halved;

    /// <summary>
    /// The two-loop recursion, with each update fused to the product that the next one needs. Returns gradient ·
    /// direction.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private double Direction()
    {
        Singles* q = (Singles*)direction.Start;
        Singles* g = Gradient;
        if (remembered == 0)
            return Update(q, g, 0, g, scale, g);
        var product = Dot(Move(newest), g);
        for (var age = 0; age < remembered; age++)
        {
            var slot = Slot(age);
            var last = age == remembered - 1;
            shares[slot] = perCurvature[slot] * product;
            product = Update(
                q,
                age == 0 ? g : q,
                -shares[slot],
                Change(slot),
                last ? scale : 1,
                last ? Change(slot) : Move(Slot(age + 1))
            );
        }

        for (var age = remembered - 1; age >= 0; age--)
        {
            var slot = Slot(age);
            product = Update(
                q,
                q,
                shares[slot] - perCurvature[slot] * product,
                Move(slot),
                1,
                age == 0 ? g : Change(Slot(age - 1))
            );
        }

        return product;
    }

    /// <summary>Sets to = factor × (from + share × added), and returns to · against.</summary>
    [MethodImpl(Lanes.Inline)]
    private double Update(Singles* to, Singles* from, double share, Singles* added, double factor, Singles* against)
    {
        Singles sum = Singles.Zero;
        Singles shares = Vector512.Create((float)share);
        Singles factors = Vector512.Create((float)factor);
        for (int k = 0, count = halved; k < count; k++)
        {
            var value = (from[k] + added[k] * shares) * factors;
            to[k] = value;
            sum += value * against[k];
        }

        return Lanes.Sum(sum);
    }

    [MethodImpl(Lanes.Inline)]
    private double Dot(Singles* a, Singles* b)
    {
        var sum = Singles.Zero;
        for (int k = 0, count = halved; k < count; k++)
            sum += a[k] * b[k];
        return Lanes.Sum(sum);
    }

    /// <summary>
    /// The multiple of the direction that moves no circle by more than half a radius, nor R by more than a tenth.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private double LongestStep(Singles* along)
    {
        var largest = Vector512.Abs(along[0].WithElement(0, along[0][0] * (float)(5 / energy.ExtentStretch)));
        for (int k = 1, count = halved; k < count; k++)
            largest = Vector512.MaxNative(largest, Vector512.Abs(along[k]));
        return 0.5 / Lanes.Largest(Vector512.MaxNative(Vector512.WidenLower(largest), Vector512.WidenUpper(largest)));
    }

    [MethodImpl(Lanes.Kernel)]
    private bool LineSearch(double fall)
    {
        if (fall is not (> 0 and < 1e30))
            return false;
        var along = (Singles*)direction.Start;
        var length = Math.Min(1, LongestStep(along));
        for (var attempt = 0; attempt < MostBacktracks; attempt++)
        {
            Wide* from = z.Start;
            Wide* to = trial.Start;
            for (int k = 0, count = halved; k < count; k++)
            {
                to[2 * k] = from[2 * k] - Vector512.WidenLower(along[k]) * length;
                to[2 * k + 1] = from[2 * k + 1] - Vector512.WidenUpper(along[k]) * length;
            }

            var value = energy.Evaluate(to, gradient.Start);
            if (value <= Enthalpy - SufficientFall * length * fall)
            {
                Remember(length);
                Enthalpy = value;
                (z, trial) = (trial, z);
                return true;
            }

            // The least point of the parabola through what is known.
            var least = fall * length / (2 * (value - Enthalpy + fall * length));
            length *= least > LeastBacktrack ? Math.Min(least, LargestBacktrack) : LeastBacktrack;
        }

        return false;
    }

    [MethodImpl(Lanes.Kernel)]
    private void Remember(double length)
    {
        var slot = newest + 1 == Memory ? 0 : newest + 1;
        Singles* move = Move(slot);
        Singles* change = Change(slot);
        Singles* along = (Singles*)direction.Start;
        Singles* before = Gradient;
        Singles curvature = Singles.Zero;
        Singles changeSquared = Singles.Zero;
        Singles slope = Singles.Zero;
        Singles back = Vector512.Create((float)-length);
        var full = gradient.Start;
        for (int k = 0, count = halved; k < count; k++)
        {
            Singles after = Vector512.Narrow(full[2 * k], full[2 * k + 1]);
            Singles s = along[k] * back;
            Singles y = after - before[k];
            before[k] = after;
            move[k] = s;
            change[k] = y;
            curvature += s * y;
            changeSquared += y * y;
            slope += after * after;
        }

        slopeSquared = Lanes.Sum(slope);
        var product = Lanes.Sum(curvature);
        var square = Lanes.Sum(changeSquared);
        if (product > 0 && square > 0)
        {
            newest = slot;
            remembered = Math.Min(remembered + 1, Memory);
            perCurvature[slot] = 1 / product;
            scale = product / square;
        }
        else
        {
            remembered = Math.Min(remembered, Memory - 1);
            scale = Math.Min(2 * scale, 1e9);
        }
    }
}
