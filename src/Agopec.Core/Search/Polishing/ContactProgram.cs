using System.Runtime.CompilerServices;

namespace Agopec.Core.Search.Polishing;

/// <summary>
/// One Newton step on the contact graph, without having to guess which contacts close. With every constraint made linear it
/// maximises n·r − damping·|δ|²/2 subject to slackₖ + slopeₖ·δ ≥ r, by Mehrotra's interior-point method. Lengths are in radii.
/// </summary>
internal sealed class ContactProgram
{
    private readonly SkylineMatrix matrix = new();
    private Row[] rows = [];
    private int[] firstColumns = [];
    private double[] step = [],
        solution = [];
    private int count;

    /// <summary>The multiplications that each iteration takes.</summary>
    public double Cost => SkylineMatrix.Cost(firstColumns);

    /// <summary>States the program. Circles are numbered so that neighbours are close; <see cref="Link.Radius"/> holds the slack.</summary>
    public void Set(int circles, IEnumerable<Link> links)
    {
        count = circles;
        rows = [.. links.Select(link => new Row { Link = LowerFirst(link) })];
        firstColumns = [.. Enumerable.Range(0, 2 * count).Select(row => row & ~1), 0];
        foreach (var link in rows.Select(row => row.Link).Where(link => link.IsPair))
            firstColumns[2 * link.To + 1] = firstColumns[2 * link.To] = Math.Min(
                firstColumns[2 * link.To],
                2 * link.From
            );
    }

    public Point Move(int circle) => new(solution[2 * circle], solution[2 * circle + 1]);

    /// <summary>Returns r. A fair <paramref name="guess"/> at its size saves iterations.</summary>
    [MethodImpl(Lanes.Kernel)]
    public double Solve(double damping, double guess, CancellationToken stop)
    {
        // From a start much nearer to the constraints than the answer is, the method only creeps.
        guess = Math.Max(guess, 1e-6);
        matrix.Shape(firstColumns);
        (step, solution) = (new double[2 * count + 1], new double[2 * count + 1]);
        solution[^1] = -guess;
        var total = rows.Sum(row => 1 / (row.Link.Radius + guess));
        foreach (ref var row in rows.AsSpan())
            (row.Slack, row.Force) = (row.Link.Radius + guess, count / total / (row.Link.Radius + guess));

        for (var (iteration, imbalance) = (0, 1.0); iteration < 80; iteration++)
        {
            var gap = Gap(0);
            if (gap < count * Math.Max(0.01 * solution[^1], 1e-15) && imbalance < 1e-2)
                break;
            Assemble(damping);
            matrix.Factor(stop);
            var free = Math.Min(1, Direction(damping, 0, correction: 0));
            var predicted = Gap(free) / gap;

            // A predictor that is soon blocked says little of the curvature, and its whole correction would block the next step too.
            var length = Math.Min(
                1,
                0.95
                    * Direction(
                        damping,
                        Math.Max(predicted * predicted * predicted, 1e-4) * gap / rows.Length,
                        correction: free
                    )
            );
            if (!(length > 1e-8) || !double.IsFinite(step[^1]))
                break;
            for (var k = 0; k < step.Length; k++)
                solution[k] += length * step[k];
            foreach (ref var row in rows.AsSpan())
                (row.Slack, row.Force) = (row.Slack + length * row.SlackStep, row.Force + length * row.ForceStep);
            imbalance *= 1 - length;
        }

        return rows.Min(row => row.Link.Radius + Opening(row.Link, solution));
    }

    private static Link LowerFirst(Link link) =>
        link.IsPair && link.To < link.From ? new(link.To, link.From, link.Radius, link.ToSlope, link.FromSlope) : link;

    [MethodImpl(Lanes.Inline)]
    private static double Opening(in Link link, double[] moves) =>
        link.FromSlope.Dot(new(moves[2 * link.From], moves[2 * link.From + 1]))
        + (link.IsPair ? link.ToSlope.Dot(new(moves[2 * link.To], moves[2 * link.To + 1])) : 0);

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
            var (weight, from, to, a, b) = (
                row.Force / row.Slack,
                2 * row.Link.From,
                2 * row.Link.To,
                row.Link.FromSlope,
                row.Link.ToSlope
            );
            matrix[last, last] += weight;
            AddOwn(from, a, weight);
            if (!row.Link.IsPair)
                continue;
            AddOwn(to, b, weight);
            matrix[to, from] += weight * b.X * a.X;
            matrix[to, from + 1] += weight * b.X * a.Y;
            matrix[to + 1, from] += weight * b.Y * a.X;
            matrix[to + 1, from + 1] += weight * b.Y * a.Y;
        }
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

    /// <summary>Newton's direction towards slack × force = <paramref name="centre"/>. Returns how far along it all stay positive.</summary>
    [MethodImpl(Lanes.Kernel)]
    private double Direction(double damping, double centre, double correction)
    {
        for (var k = 0; k < step.Length; k++)
            step[k] = -damping * solution[k];
        step[^1] = count;
        foreach (ref var row in rows.AsSpan())
        {
            var (link, aim) = (row.Link, row.Aim = (centre - correction * row.SlackStep * row.ForceStep) / row.Slack);
            step[^1] -= aim;
            (step[2 * link.From], step[2 * link.From + 1]) =
                new Point(step[2 * link.From], step[2 * link.From + 1]) + aim * link.FromSlope;
            if (link.IsPair)
                (step[2 * link.To], step[2 * link.To + 1]) =
                    new Point(step[2 * link.To], step[2 * link.To + 1]) + aim * link.ToSlope;
        }

        matrix.Solve(step);
        var shrink = 0.5;
        foreach (ref var row in rows.AsSpan())
        {
            row.SlackStep = Opening(row.Link, step) - step[^1];
            row.ForceStep = row.Aim - row.Force - row.Force / row.Slack * row.SlackStep;
            shrink = Math.Max(shrink, Math.Max(-row.SlackStep / row.Slack, -row.ForceStep / row.Force));
        }

        return 1 / shrink;
    }

    private struct Row
    {
        public Link Link;
        public double Slack,
            Force,
            SlackStep,
            ForceStep,
            Aim;
    }
}
