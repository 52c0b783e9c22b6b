using System.Text.Json;
using Agopec.Formats.Text;

namespace Agopec.Formats.Problems;

/// <summary>One key of a problem, with all the ways in which it is given, written and described.</summary>
/// <param name="Name">The key in a problem file.</param>
/// <param name="Description">What it means, for the schema and for the help of its own option.</param>
/// <param name="Schema">
/// The JSON schema of its value. It may refer to the definitions in docs/problem.schema.json.
/// </param>
/// <param name="Read">Puts a value from a file or a request into a draft.</param>
internal sealed record ProblemKey(
    string Name,
    string Description,
    string Schema,
    Action<ProblemReader, ProblemDraft, JsonElement> Read
)
{
    /// <summary>
    /// Writes it under the name that it is passed, if a problem has it. Null if another key carries its value.
    /// </summary>
    public Action<ProblemWriter, string, Problem>? Write { get; init; }

    /// <summary>The options that give it on a command line.</summary>
    public IReadOnlyList<KeyOption> Options { get; init; } = [];

    /// <summary>Puts the values of those options into a draft. It is called even if none of them is given.</summary>
    public Action<OptionValues, ProblemDraft> Apply { get; init; } = (_, _) => { };

    /// <summary>Whether it says what is asked. Options and requests replace all such keys of a file together.</summary>
    public bool IsQuestion { get; init; }

    /// <summary>Whether other keys are understood by it, so that it is read before them.</summary>
    public bool IsReadFirst { get; init; }

    /// <summary>A key with a simple value, and one option of the same name.</summary>
    public static ProblemKey Simple<T>(string name, ValueKind<T> kind, Action<ProblemDraft, T> set, string description)
    {
        var optionName = name.Length == 1 ? $"-{name}" : $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(name)}";
        return new(name, description, kind.Schema, (_, draft, value) => set(draft, kind.FromJson(value)))
        {
            Options = [KeyOption.Of(optionName, kind, description)],
            Apply = (values, draft) =>
            {
                if (values.Text(optionName) is { } text)
                    set(draft, InputException.Within(optionName, () => kind.FromText(text)));
            },
        };
    }
}

/// <summary>An option of the command line that fills a <see cref="ProblemKey"/>.</summary>
/// <param name="Name">Its name, with the dashes.</param>
/// <param name="ValueName">What the help calls its value; null for a flag, which has none.</param>
/// <param name="Help">What it does.</param>
internal sealed record KeyOption(string Name, string? ValueName, string Help)
{
    /// <summary>Whether it may be given more than once.</summary>
    public bool Repeats { get; init; }

    /// <summary>Refuses a malformed value, before any file is read.</summary>
    public Action<string> Check { get; init; } = _ => { };

    /// <summary>The values that a shell may offer.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    public static KeyOption Of<T>(string name, ValueKind<T> kind, string help) =>
        new(name, kind.ValueName, help) { Check = text => kind.FromText(text), Choices = kind.Choices };
}

/// <summary>A kind of simple value, as a file and a command line spell it.</summary>
/// <param name="ValueName">What the help calls it; null for a flag.</param>
/// <param name="Schema">Its JSON schema.</param>
/// <param name="FromJson">Reads it from a file.</param>
/// <param name="FromText">Reads it from an option.</param>
internal sealed record ValueKind<T>(
    string? ValueName,
    string Schema,
    Func<JsonElement, T> FromJson,
    Func<string, T> FromText
)
{
    public IReadOnlyList<string> Choices { get; init; } = [];
}

internal static class ValueKinds
{
    public static ValueKind<bool> Flag { get; } =
        new(null, """{ "type": "boolean", "default": false }""", Json.Flag, bool.Parse);

    public static ValueKind<long> Count { get; } =
        new(
            "count",
            $$"""{ "type": "integer", "minimum": 1, "maximum": {{Limits.Circles}} }""",
            Json.Whole,
            Numbers.ParseWhole
        );

    public static ValueKind<double> Positive { get; } =
        new("number", Defined("positive"), Json.Number, Numbers.ParseAlone);

    /// <summary>A length or a time, which may have a unit.</summary>
    public static ValueKind<Quantity> Amount { get; } = new("length", Defined("amount"), Quantity.Read, Quantity.Parse);

    public static ValueKind<LengthUnit> Unit { get; } =
        new("unit", Defined("unit"), unit => ParseUnit(unit.Word()), ParseUnit);

    /// <summary>One of an enumeration's names.</summary>
    public static ValueKind<T> Choice<T>()
        where T : struct, Enum
    {
        string[] words = [.. Enum.GetValues<T>().Select(Json.Name)];
        var schema = $$"""{ "enum": [{{string.Join(", ", words.Select(word => $"\"{word}\""))}}] }""";
        return new(string.Join('|', words), schema, Json.Choice<T>, Json.Choice<T>) { Choices = words };
    }

    /// <summary>The schema that refers to one of the definitions in docs/problem.schema.json.</summary>
    public static string Defined(string name) => $$"""{ "$ref": "#/$defs/{{name}}" }""";

    private static LengthUnit ParseUnit(string name) =>
        LengthUnit.Named(name)
        ?? throw new InputException($"expected one of {LengthUnit.Symbols}, but found '{InputFile.Excerpt(name)}'");
}
