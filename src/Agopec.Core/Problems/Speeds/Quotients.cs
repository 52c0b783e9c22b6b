namespace Agopec.Core.Problems.Speeds;

/// <summary>
/// Builds a formula's quotients. Two common spellings of a jump would divide zero by zero, or one overflow by another,
/// so they are rewritten in forms of equal value: <c>a / abs(a)</c> and its kin, and ratios of exponentials.
/// </summary>
internal sealed class Quotients(Graph graph)
{
    /// <summary>A step climbs from 0 to 1 while its argument grows by the reciprocal of this.</summary>
    private const double StepSteepness = 1e30;

    /// <summary>A sum with more terms than this is not taken apart.</summary>
    private const int MostTerms = 16;

    private readonly Dictionary<int, SignedMultiple> multiples = [];
    private readonly Dictionary<int, Term[]> sums = [];

    public int Divide(int above, int below) =>
        AsStep(above, below) ?? WithoutOverflow(above, below) ?? graph.Divide(above, below);

    /// <summary>The quotient as a step, if both sides are multiples of one node that change with its sign.</summary>
    private int? AsStep(int above, int below)
    {
        var top = MultipleOf(above);
        var bottom = MultipleOf(below);
        if (top.Base == bottom.Base && top.Base != graph.Zero && bottom.IfPositive * bottom.IfNegative != 0)
        {
            var high = top.IfPositive / bottom.IfPositive;
            var low = top.IfNegative / bottom.IfNegative;
            var ramp = graph.Add(graph.Constant(0.5), graph.Multiply(StepSteepness, top.Base));
            var step = graph.Apply(Operation.Min, graph.Apply(Operation.Max, ramp, graph.Zero), graph.One);
            return graph.Add(graph.Constant(low), graph.Multiply(high - low, step));
        }

        // The last factor of a product may be the one, as in v * a / abs(a).
        var (operation, factor, last, _, _) = graph.Nodes[above];
        return operation == Operation.Multiply && AsStep(last, below) is { } inner
            ? graph.Multiply(factor, inner)
            : null;
    }

    private SignedMultiple MultipleOf(int node)
    {
        if (!multiples.TryGetValue(node, out var multiple))
            multiples[node] = multiple = Decomposed(node) ?? new(node, 1, 1);
        return multiple;
    }

    private SignedMultiple? Decomposed(int node)
    {
        var (operation, a, b, _, _) = graph.Nodes[node];
        return operation switch
        {
            _ when node == graph.Zero => new(graph.Zero, 0, 0),
            Operation.Multiply when graph.ValueOf(a) is { } factor => MultipleOf(b).Times(factor),
            Operation.Multiply when graph.ValueOf(b) is { } factor => MultipleOf(a).Times(factor),
            Operation.Sqrt when graph.Nodes[a] is { Operation: Operation.Multiply } square && square.A == square.B =>
                MultipleOf(square.A).Absolute(),
            Operation.Add or Operation.Subtract or Operation.Min or Operation.Max => Combined(operation, a, b),
            _ => null,
        };
    }

    private SignedMultiple? Combined(Operation operation, int a, int b)
    {
        var first = MultipleOf(a);
        var second = MultipleOf(b);
        if (first.Base != second.Base && first.Base != graph.Zero && second.Base != graph.Zero)
        {
            // A difference and its reverse get one base.
            return operation == Operation.Subtract && a > b ? new(graph.Subtract(b, a), -1, -1) : null;
        }

        // Each side is tried with the base at 1 and at -1.
        return new(
            first.Base == graph.Zero ? second.Base : first.Base,
            Graph.Fold(operation, first.IfPositive, second.IfPositive),
            -Graph.Fold(operation, -first.IfNegative, -second.IfNegative)
        );
    }

    /// <summary>
    /// The quotient of two sums of exponentials, with each term above divided through by its own. Only denominators can
    /// then overflow, which gives the right value of 0.
    /// </summary>
    private int? WithoutOverflow(int above, int below)
    {
        var top = TermsOf(above);
        var bottom = TermsOf(below);
        if (top.All(term => term.Exponent == graph.Zero) || bottom.All(term => term.Exponent == graph.Zero))
            return null;

        return top.Select(term => graph.Divide(term.Factor, Sum(bottom, term.Exponent))).Aggregate(graph.Add);

        int Sum(Term[] terms, int lessExponent) =>
            terms
                .Select(term =>
                    term.Exponent == lessExponent
                        ? term.Factor
                        : graph.Multiply(
                            term.Factor,
                            graph.Apply(Operation.Exp, graph.Subtract(term.Exponent, lessExponent))
                        )
                )
                .Aggregate(graph.Add);
    }

    private Term[] TermsOf(int node)
    {
        if (sums.TryGetValue(node, out var known))
            return known;

        var (operation, a, b, _, _) = graph.Nodes[node];
        Term[] terms = operation switch
        {
            Operation.Exp => [new(graph.One, a)],
            Operation.Add => [.. TermsOf(a), .. TermsOf(b)],
            Operation.Subtract =>
            [
                .. TermsOf(a),
                .. TermsOf(b).Select(term => term with { Factor = graph.Negate(term.Factor) }),
            ],
            Operation.Multiply =>
            [
                .. from one in TermsOf(a)
                from other in TermsOf(b)
                select new Term(graph.Multiply(one.Factor, other.Factor), graph.Add(one.Exponent, other.Exponent)),
            ],
            _ => [],
        };
        var isWorthKeeping = terms.Length <= MostTerms && terms.Any(term => term.Exponent != graph.Zero);
        return sums[node] = isWorthKeeping ? terms : [new(node, graph.Zero)];
    }

    /// <summary>
    /// A node that is one multiple of a base where that is positive, and another where it is negative.
    /// </summary>
    private readonly record struct SignedMultiple(int Base, double IfPositive, double IfNegative)
    {
        public SignedMultiple Times(double factor) => new(Base, factor * IfPositive, factor * IfNegative);

        public SignedMultiple Absolute() => new(Base, Math.Abs(IfPositive), -Math.Abs(IfNegative));
    }

    /// <summary>The nodes of a term factor × exp(exponent).</summary>
    private readonly record struct Term(int Factor, int Exponent);
}
