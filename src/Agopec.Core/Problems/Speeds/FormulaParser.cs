using System.Globalization;
using System.Text.RegularExpressions;

namespace Agopec.Core.Problems.Speeds;

/// <summary>
/// Reads a speed formula into a <see cref="Graph"/>. It knows a fixed list of names, so a formula is only ever data.
/// </summary>
internal sealed partial class FormulaParser(string text, Graph graph, int x, int y)
{
    private const string Names = "x, y, pi, sqrt, exp, log, sin, cos, tanh, hypot, abs, min, max and clamp";

    /// <summary>
    /// A quotient is simplified by a recursion as deep as its terms are many. A longer formula than this is read on a
    /// thread of its own, since the caller's stack may be small.
    /// </summary>
    private const int LongestOnOwnStack = 500;

    /// <summary>The stack of that thread.</summary>
    private const int StackBytes = 16 << 20;

    private readonly Quotients quotients = new(graph);
    private int at;
    private int depth;

    /// <summary>The node for <paramref name="text"/>, in which x and y stand for the given nodes.</summary>
    public static int Parse(string text, Graph graph, int x, int y)
    {
        Limits.Require(text.Length, Limits.FormulaLength, "characters of formula");
        var parser = new FormulaParser(text.Replace('−', '-').Replace('×', '*').Replace('·', '*'), graph, x, y);
        if (text.Length <= LongestOnOwnStack)
            return parser.Whole();

        using var parsing = new Task<int>(parser.Whole);
        var thread = new Thread(parsing.RunSynchronously, StackBytes);
        thread.Start();
        thread.Join();
        return parsing.GetAwaiter().GetResult();
    }

    [GeneratedRegex(@"\G(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")]
    private static partial Regex Number { get; }

    [GeneratedRegex(@"\G[\p{L}_][\p{L}0-9_]*")]
    private static partial Regex Name { get; }

    private int Whole()
    {
        var root = Sum();
        return Peek() is null ? root : throw Unexpected("an operator");
    }

    private int Sum()
    {
        var value = Product();
        while (Peek() is '+' or '-')
            value = text[at++] == '+' ? graph.Add(value, Product()) : graph.Subtract(value, Product());
        return value;
    }

    private int Product()
    {
        var value = Signed();
        while (Peek() is '*' or '/')
            value = text[at++] == '*' ? graph.Multiply(value, Signed()) : quotients.Divide(value, Signed());
        return value;
    }

    /// <summary>A power binds tighter than a sign, and to the right.</summary>
    private int Signed()
    {
        if (++depth > Limits.Nesting)
            throw Fault($"the formula is nested deeper than the limit of {Limits.Nesting}");
        var value =
            Take('-') ? graph.Negate(Signed())
            : Take('+') ? Signed()
            : Powered(Atom());
        depth--;
        return value;
    }

    private int Powered(int atom) => Take('^') ? graph.Power(atom, Signed()) : atom;

    private int Atom()
    {
        if (Take('('))
            return Closed(Sum());
        if (Number.Match(text, at) is { Success: true } number)
        {
            at += number.Length;
            return graph.Constant(double.Parse(number.ValueSpan, CultureInfo.InvariantCulture));
        }

        if (Name.Match(text, at) is not { Success: true } name)
            throw Unexpected("a number, a name or '('");
        var word = name.Value.ToLowerInvariant();
        if (word is "x" or "y" or "pi")
        {
            at += name.Length;
            return word == "x" ? x
                : word == "y" ? y
                : graph.Constant(Math.PI);
        }

        var (count, build) = Function(word) ?? throw Fault($"unknown name '{name.Value}'; a formula may use {Names}");
        at += name.Length;
        if (!Take('('))
            throw Unexpected($"'(' after {word}");
        List<int> arguments = [Sum()];
        while (Take(','))
            arguments.Add(Sum());
        if (arguments.Count != count && !(word is "min" or "max" && arguments.Count > count))
            throw Fault($"{word} takes {count} argument{(count > 1 ? "s" : "")}, not {arguments.Count}");
        return Closed(build(arguments));
    }

    private (int Count, Func<List<int>, int> Build)? Function(string name) =>
        name switch
        {
            "sqrt" or "exp" or "log" or "sin" or "cos" or "tanh" => (1, v =>
                graph.Apply(Enum.Parse<Operation>(name, ignoreCase: true), v[0])
            ),
            "min" or "max" => (2, v =>
                v.Aggregate((a, b) => graph.Apply(name == "min" ? Operation.Min : Operation.Max, a, b))
            ),
            "abs" => (1, v => graph.Apply(Operation.Max, v[0], graph.Negate(v[0]))),
            "hypot" => (2, v =>
                graph.Apply(Operation.Sqrt, graph.Add(graph.Multiply(v[0], v[0]), graph.Multiply(v[1], v[1])))
            ),
            "clamp" => (3, v => graph.Apply(Operation.Min, graph.Apply(Operation.Max, v[0], v[1]), v[2])),
            _ => null,
        };

    private int Closed(int value) => Take(')') ? value : throw Unexpected("')'");

    private char? Peek()
    {
        while (at < text.Length && char.IsWhiteSpace(text[at]))
            at++;
        return at < text.Length ? text[at] : null;
    }

    private bool Take(char expected)
    {
        var found = Peek() == expected;
        at += found ? 1 : 0;
        return found;
    }

    private InputException Unexpected(string wanted) =>
        Fault(
            Peek() switch
            {
                null => $"the formula ends where {wanted} should be",
                ',' => $"found ',' where {wanted} should be; a formula writes decimals with a point",
                '*' when at > 0 && text[at - 1] == '*' => "write a power with '^', not '**'",
                var found => $"found '{found}' where {wanted} should be",
            }
        );

    private InputException Fault(string cause) => new(cause, $"character {at + 1}");
}
