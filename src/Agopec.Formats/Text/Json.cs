using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Agopec.Formats.Text;

/// <summary>Reads JSON as people write it: comments, trailing commas, keys in any case and numbers in quotes.</summary>
internal static class Json
{
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = Limits.Nesting,
    };

    public static T Read<T>(string text, Func<JsonElement, T> read)
    {
        if (string.IsNullOrWhiteSpace(text))
            throw new InputException("the file is empty");

        // A quick refusal: each vertex opens a bracket, and the parsed form takes many times the memory of the text.
        Limits.Require(text.AsSpan().Count('[') / 2, Limits.Vertices, "or more vertices");
        try
        {
            using var document = JsonDocument.Parse(text, Lenient);
            return read(document.RootElement);
        }
        catch (JsonException fault)
        {
            throw new InputException(
                $"not valid JSON: {Cause(fault, text)}",
                $"line {fault.LineNumber + 1}, column {fault.BytePositionInLine + 1}"
            );
        }
        catch (Exception fault)
            when (fault is InvalidOperationException or ArgumentException
                && fault.Message.Contains("UTF", StringComparison.Ordinal)
            )
        {
            throw new InputException("not valid JSON: a text holds half of a Unicode character");
        }
    }

    public static string Write(Action<Utf8JsonWriter> write, bool indented = false)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (
            var writer = new Utf8JsonWriter(
                buffer,
                new()
                {
                    Indented = indented,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
            write(writer);
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    /// <summary>Writes an array on one line.</summary>
    public static void WriteRow(this Utf8JsonWriter writer, string name, IEnumerable<string> items)
    {
        writer.WritePropertyName(name);
        writer.WriteRawValue($"[{string.Join(',', items)}]", skipInputValidation: true);
    }

    public static string Pair(Point p) => Invariant($"[{p.X},{p.Y}]");

    public static double Number(this JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.Number when element.TryGetDouble(out var value) && double.IsFinite(value) => value,
            JsonValueKind.String => Numbers.ParseAlone(element.GetString()!),
            _ => throw element.Unexpected("a number"),
        };

    public static long Whole(this JsonElement element)
    {
        if (element.ValueKind == JsonValueKind.Number && element.TryGetInt64(out var exact))
            return exact;
        var value = element.Number();
        return double.IsInteger(value) ? (long)value : throw element.Unexpected("a whole number");
    }

    public static bool Flag(this JsonElement element) =>
        bool.TryParse(element.ToString(), out var flag) ? flag : throw element.Unexpected("true or false");

    public static string Word(this JsonElement element) =>
        element.ValueKind == JsonValueKind.String ? element.GetString()! : throw element.Unexpected("text in quotes");

    public static T Choice<T>(this JsonElement element)
        where T : struct, Enum => Choice<T>(element.Word());

    /// <summary>One of an enumeration's names, in any case.</summary>
    public static T Choice<T>(string word)
        where T : struct, Enum =>
        Enum.GetValues<T>()
            .Cast<T?>()
            .FirstOrDefault(value => Name(value!.Value).Equals(word.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"expected {string.Join(" or ", Enum.GetValues<T>().Select(Name))}, but found '{InputFile.Excerpt(word)}'"
        );

    public static string Name<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();

    /// <summary>Reads each item of an array; a fault names the item, counted from 1.</summary>
    public static T[] Items<T>(this JsonElement element, Func<JsonElement, T> read)
    {
        if (element.ValueKind != JsonValueKind.Array)
            throw element.Unexpected("a list in [ ]");
        var items = new T[element.GetArrayLength()];
        var at = 0;
        try
        {
            foreach (var item in element.EnumerateArray())
            {
                items[at] = read(item);
                at = at + 1;
            }
            return items;
        }
        catch (InputException fault)
        {
            throw fault.In($"item {at + 1}");
        }
    }

    /// <summary>[x, y]; a height after them is ignored.</summary>
    public static Point Position(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Array && element.GetArrayLength() is >= 2 and <= 4
            ? new(element[0].Number(), element[1].Number())
            : throw element.Unexpected("a point [x, y]");

    public static InputException Unexpected(this JsonElement element, string wanted) =>
        new($"expected {wanted}, but found {InputFile.Excerpt(element.GetRawText())}");

    private static string Cause(JsonException fault, ReadOnlySpan<char> text)
    {
        var cutShort =
            text.TrimEnd() is not [.., '}' or ']']
            && text.ContainsAny('{', '[')
            && fault.LineNumber >= text.TrimEnd().Count('\n');
        if (Says("maximum configured depth"))
            return $"it is nested deeper than the limit of {Limits.Nesting}";
        if (cutShort || Says("open JSON object"))
            return "it ends before its brackets and quotes are closed";
        if (text.ContainsAny('“', '”'))
            return "it has curly quotes where plain ones (\") are needed";
        if (Says("invalid JSON literal"))
            return "a word here needs quotes, or is not true, false or null";
        return fault.Message.Split(" LineNumber:")[0].TrimEnd('.');

        bool Says(string words) => fault.Message.Contains(words, StringComparison.Ordinal);
    }
}
