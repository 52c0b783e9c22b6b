using System.Runtime.CompilerServices;

namespace Agopec.Core.Search.Polishing;

/// <summary>
/// One Newton step on the contact graph, without having to guess which contacts close. With every constraint made
/// linear it maximises n·r − damping·|δ|²/2 subject to slackₖ + slopeₖ·δ ≥ r, by Mehrotra's interior-point method.
/// Lengths are in radii.
/// </summary>
internal sealed class ContactProgram
{
    /// <summary>The most iterations of the solver for one step.</summary>
    private const int MostIterations = 80;

    /// <summary>
    /// The share of r, and of the first imbalance of forces, that may be left. The polish's next step removes it.
    /// </summary>
    private const double Tolerance = 0.01;

    /// <summary>A step goes this share of the way to where a slack or a force would vanish.</summary>
    private const double StepToBoundary = 0.95;

    /// <summary>The lower limit on the guess at r, which sets the start's distance from the constraints.</summary>
    private const double LeastGuess = 1e-6;

    /// <summary>The lower limit on Mehrotra's centring parameter.</summary>
    private const double LeastCentring = 1e-4;

    /// <summary>The method has stalled when it can take only this share of a step.</summary>
    private const double LeastStep = 1e-8;

    private readonly BorderedBandMatrix matrix = new();
    private Row[] rows = [];
    private int[] firstColumns = [];
    private double[] step = [];
    private double[] solution = [];
    private int count;

    /// <summary>The multiplications that each iteration takes.</summary>
    public double Cost => BorderedBandMatrix.Cost(firstColumns);

    /// <summary>States the program. Circles are numbered so that neighbours are close.</summary>
    public void Set(int circles, IEnumerable<ProgramRow> constraints)
    {
        count = circles;
        rows = [.. constraints.Select(constraint => new Row { Constraint = constraint })];
        firstColumns = [.. Enumerable.Range(0, 2 * count).Select(row => row & ~1), 0];
        foreach (var (_, first, second, third) in rows.Select(row => row.Constraint))
        {
            if (second.Exists)
                Join(first.Circle, second.Circle);
            if (third.Exists)
                Join(first.Circle, third.Circle);
        }

        void Join(int low, int high) =>
            firstColumns[2 * high + 1] = firstColumns[2 * high] = Math.Min(firstColumns[2 * high], 2 * low);
    }

    public Point Move(int circle) => new(solution[2 * circle], solution[2 * circle + 1]);

    /// <summary>Returns r. A fair <paramref name="guess"/> at its size saves iterations.</summary>
    [MethodImpl(Lanes.Kernel)]
    public double Solve(double damping, double guess, CancellationToken stop)
    {
        // From a start much nearer to the constraints than the answer is, the method only creeps.
        guess = Math.Max(guess, LeastGuess);
        matrix.Shape(firstColumns);
        step = new double[2 * count + 1];
        solution = new double[2 * count + 1];
        solution[^1] = -guess;
        var total = rows.Sum(row => 1 / (row.Constraint.Slack + guess));
        foreach (ref var row in rows.AsSpan())
        {
            row.Slack = row.Constraint.Slack + guess;
            row.Force = count / total / (row.Constraint.Slack + guess);
        }

        var imbalance = 1.0;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var gap = Gap(0);
            if (gap < count * Math.Max(Tolerance * solution[^1], 1e-15) && imbalance < Tolerance)
                break;
            Assemble(damping);
            matrix.Factor(stop);
            var free = Math.Min(1, Direction(damping, 0, correction: 0));
            var predicted = Gap(free) / gap;

            // A predictor that is soon blocked says little of the curvature, and its whole correction would block the
            // next step too.
            var centring = Math.Max(predicted * predicted * predicted, LeastCentring) * gap / rows.Length;
            var length = Math.Min(1, StepToBoundary * Direction(damping, centring, correction: free));
            if (!(length > LeastStep) || !double.IsFinite(step[^1]))
                break;
            for (var k = 0; k < step.Length; k++)
                solution[k] += length * step[k];
            foreach (ref var row in rows.AsSpan())
            {
                row.Slack = row.Slack + length * row.SlackStep;
                row.Force = row.Force + length * row.ForceStep;
            }
            imbalance *= 1 - length;
        }

        return rows.Min(row => row.Constraint.Slack + Opening(row, solution));
    }

    [MethodImpl(Lanes.Inline)]
    private static double Opening(in Row row, double[] moves)
    {
        ref readonly var constraint = ref row.Constraint;
        var opening =
            Along(constraint.First.Slope, constraint.First.Circle)
            + (constraint.Second.Exists ? Along(constraint.Second.Slope, constraint.Second.Circle) : 0);
        return row.Constraint.Third.Exists
            ? opening + Along(row.Constraint.Third.Slope, row.Constraint.Third.Circle)
            : opening;

        double Along(Point slope, int circle) => slope.Dot(new(moves[2 * circle], moves[2 * circle + 1]));
    }

    [MethodImpl(Lanes.Kernel)]
    private double Gap(double length)
    {
        var sum = 0.0;
        foreach (ref readonly var row in rows.AsSpan())
            sum += (row.Slack + length * row.SlackStep) * (row.Force + length * row.ForceStep);
        return sum;
    }

    /// <summary>damping·I + Aᵀ (force / slack) A, with r as the last unknown.</summary>
    [MethodImpl(Lanes.Kernel)]
    private void Assemble(double damping)
    {
        matrix.Clear();
        var last = 2 * count;
        for (var k = 0; k < last; k++)
            matrix[k, k] = damping;
        foreach (ref readonly var row in rows.AsSpan())
        {
            var weight = row.Force / row.Slack;
            var from = 2 * row.Constraint.First.Circle;
            var to = 2 * row.Constraint.Second.Circle;
            var a = row.Constraint.First.Slope;
            var b = row.Constraint.Second.Slope;
            matrix[last, last] += weight;
            AddOwn(from, a, weight);
            if (!row.Constraint.Second.Exists)
                continue;
            AddOwn(to, b, weight);
            AddShared(to, b, from, a, weight);
            if (!row.Constraint.Third.Exists)
                continue;
            AddOwn(2 * row.Constraint.Third.Circle, row.Constraint.Third.Slope, weight);
            AddShared(2 * row.Constraint.Third.Circle, row.Constraint.Third.Slope, from, a, weight);
            AddShared(2 * row.Constraint.Third.Circle, row.Constraint.Third.Slope, to, b, weight);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private void AddShared(int high, Point highSlope, int low, Point lowSlope, double weight)
    {
        matrix[high, low] += weight * highSlope.X * lowSlope.X;
        matrix[high, low + 1] += weight * highSlope.X * lowSlope.Y;
        matrix[high + 1, low] += weight * highSlope.Y * lowSlope.X;
        matrix[high + 1, low + 1] += weight * highSlope.Y * lowSlope.Y;
    }

    [MethodImpl(Lanes.Inline)]
    private void AddToStep(int circle, Point push)
    {
        step[2 * circle] += push.X;
        step[2 * circle + 1] += push.Y;
    }

    [MethodImpl(Lanes.Inline)]
    private void AddOwn(int at, Point slope, double weight)
    {
        matrix[at, at] += weight * slope.X * slope.X;
        matrix[at + 1, at] += weight * slope.X * slope.Y;
        matrix[at + 1, at + 1] += weight * slope.Y * slope.Y;
        matrix[2 * count, at] -= weight * slope.X;
        matrix[2 * count, at + 1] -= weight * slope.Y;
    }

    /// <summary>
    /// Newton's direction towards slack × force = <paramref name="centre"/>. Returns how far along it all stay
    /// positive.
    /// </summary>
    [MethodImpl(Lanes.Kernel)]
    private double Direction(double damping, double centre, double correction)
    {
        for (var k = 0; k < step.Length; k++)
            step[k] = -damping * solution[k];
        step[^1] = count;
        foreach (ref var row in rows.AsSpan())
        {
            var constraint = row.Constraint;
            var aim = (centre - correction * row.SlackStep * row.ForceStep) / row.Slack;
            row.Aim = aim;
            step[^1] -= aim;
            AddToStep(constraint.First.Circle, aim * constraint.First.Slope);
            if (constraint.Second.Exists)
                AddToStep(constraint.Second.Circle, aim * constraint.Second.Slope);
            if (row.Constraint.Third.Exists)
                AddToStep(row.Constraint.Third.Circle, aim * row.Constraint.Third.Slope);
        }

        matrix.Solve(step);
        var shrink = 0.5;
        foreach (ref var row in rows.AsSpan())
        {
            row.SlackStep = Opening(row, step) - step[^1];
            row.ForceStep = row.Aim - row.Force - row.Force / row.Slack * row.SlackStep;
            shrink = Math.Max(shrink, Math.Max(-row.SlackStep / row.Slack, -row.ForceStep / row.Force));
        }

        return 1 / shrink;
    }

    private struct Row
    {
        public ProgramRow Constraint;
        public double Slack;
        public double Force;
        public double SlackStep;
        public double ForceStep;
        public double Aim;
    }
}
