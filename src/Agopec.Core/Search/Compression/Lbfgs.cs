using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Singles = System.Runtime.Intrinsics.Vector512<float>;

namespace Agopec.Core.Search.Compression;

/// <summary>
/// Lowers the enthalpy of <see cref="Springs"/> by L-BFGS with a backtracking line search. It allocates only when the layout grows.
/// The history and the direction are kept in single precision: they only steer, and half the memory is twice the speed.
/// </summary>
internal sealed unsafe class Lbfgs(Springs springs)
{
    private const int Memory = 5;
    private readonly AlignedVectors history = new(),
        direction = new(),
        gradient = new(),
        shortGradient = new();
    private readonly double[] perCurvature = new double[Memory],
        shares = new double[Memory];
    private AlignedVectors z = new(),
        trial = new();
    private int vectors,
        halved,
        remembered,
        newest,
        movable;
    private double scale,
        slopeSquared,
        evaluatedAt;

    public Springs Springs => springs;

    public double Enthalpy { get; private set; }

    public double Radius => springs.Radius(z.Start);

    private Singles* Gradient => (Singles*)shortGradient.Start;

    public void Load(ReadOnlySpan<Point> centres, int movable, double radius)
    {
        springs.Load(centres, movable, radius, z);
        (vectors, remembered, scale, evaluatedAt, this.movable) = (springs.Vectors, 0, 0.2, double.NaN, movable);
        gradient.Reserve(vectors);
        trial.Reserve(vectors);
        direction.Reserve(halved = vectors / 2);
        shortGradient.Reserve(halved);
        history.Reserve(2 * Memory * halved);
    }

    public void Read(Span<Point> centres) => springs.Read(z.Start, centres);

    /// <summary>Each circle's overlap energy.</summary>
    public void Stress(Span<double> stress)
    {
        stress.Clear();
        springs.Stress(z.Start, stress);
    }

    /// <summary>Takes up to this many steps. True once the typical force on a circle is below <paramref name="tolerance"/> times the pressure.</summary>
    [MethodImpl(Lanes.Kernel)]
    public bool Descend(int steps, double tolerance, CancellationToken stop)
    {
        if ((!double.IsNaN(evaluatedAt) && springs.Refresh(z.Start)) || evaluatedAt != springs.Pressure)
            Evaluate();
        var flat = movable * (tolerance * springs.Pressure) * (tolerance * springs.Pressure);
        for (var step = 0; step < steps; step++)
        {
            stop.ThrowIfCancellationRequested();
            if (!(slopeSquared > flat))
                return true;
            if (LineSearch(Direction()))
                continue;
            if (remembered == 0)
                return true;
            (remembered, scale) = (0, 0.2);
            Evaluate();
        }

        return slopeSquared <= flat;
    }

    private void Evaluate()
    {
        (Enthalpy, evaluatedAt) = (springs.Evaluate(z.Start, gradient.Start), springs.Pressure);
        for (var k = 0; k < halved; k++)
            Gradient[k] = Vector512.Narrow(gradient.Start[2 * k], gradient.Start[2 * k + 1]);
        slopeSquared = Dot(Gradient, Gradient);
    }

    [MethodImpl(Lanes.Inline)]
    private int Slot(int age) => newest - age is var slot && slot < 0 ? slot + Memory : slot;

    [MethodImpl(Lanes.Inline)]
    private Singles* Move(int slot) => (Singles*)history.Start + 2 * slot * halved;

    [MethodImpl(Lanes.Inline)]
    private Singles* Change(int slot) => (Singles*)history.Start + (2 * slot + 1) * halved;

    /// <summary>The two-loop recursion, with each update fused to the product that the next one needs. Returns gradient · direction.</summary>
    [MethodImpl(Lanes.Kernel)]
    private double Direction()
    {
        Singles* q = (Singles*)direction.Start,
            g = Gradient;
        if (remembered == 0)
            return Update(q, g, 0, g, scale, g);
        var product = Dot(Move(newest), g);
        for (var age = 0; age < remembered; age++)
        {
            var (slot, last) = (Slot(age), age == remembered - 1);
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
        Singles sum = Singles.Zero,
            shares = Vector512.Create((float)share),
            factors = Vector512.Create((float)factor);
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

    /// <summary>The multiple of the direction that moves no circle by more than half a radius, nor R by more than a tenth.</summary>
    [MethodImpl(Lanes.Inline)]
    private double LongestStep(Singles* along)
    {
        var largest = Vector512.Abs(along[0].WithElement(0, along[0][0] * (float)(5 / springs.RadiusStretch)));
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
        for (var attempt = 0; attempt < 8; attempt++)
        {
            Wide* from = z.Start,
                to = trial.Start;
            for (int k = 0, count = halved; k < count; k++)
            {
                to[2 * k] = from[2 * k] - Vector512.WidenLower(along[k]) * length;
                to[2 * k + 1] = from[2 * k + 1] - Vector512.WidenUpper(along[k]) * length;
            }

            var value = springs.Evaluate(to, gradient.Start);
            if (value <= Enthalpy - 1e-4 * length * fall)
            {
                Remember(length);
                (Enthalpy, z, trial) = (value, trial, z);
                return true;
            }

            // The least point of the parabola through what is known.
            var least = fall * length / (2 * (value - Enthalpy + fall * length));
            length *= least > 0.1 ? Math.Min(least, 0.6) : 0.1;
        }

        return false;
    }

    [MethodImpl(Lanes.Kernel)]
    private void Remember(double length)
    {
        var slot = newest + 1 == Memory ? 0 : newest + 1;
        Singles* move = Move(slot),
            change = Change(slot),
            along = (Singles*)direction.Start,
            before = Gradient;
        Singles curvature = Singles.Zero,
            changeSquared = Singles.Zero,
            slope = Singles.Zero,
            back = Vector512.Create((float)-length);
        var full = gradient.Start;
        for (int k = 0, count = halved; k < count; k++)
        {
            Singles after = Vector512.Narrow(full[2 * k], full[2 * k + 1]),
                s = along[k] * back,
                y = after - before[k];
            before[k] = after;
            move[k] = s;
            change[k] = y;
            curvature += s * y;
            changeSquared += y * y;
            slope += after * after;
        }

        slopeSquared = Lanes.Sum(slope);
        if (Lanes.Sum(curvature) is > 0 and var product && Lanes.Sum(changeSquared) is > 0 and var square)
            (newest, remembered, perCurvature[slot], scale) = (
                slot,
                Math.Min(remembered + 1, Memory),
                1 / product,
                product / square
            );
        else
            (remembered, scale) = (Math.Min(remembered, Memory - 1), Math.Min(2 * scale, 1e9));
    }
}
