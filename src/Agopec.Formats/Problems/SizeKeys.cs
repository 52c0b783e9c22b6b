using System.Text.Json;
using System.Text.RegularExpressions;
using Agopec.Formats.Tables;
using Agopec.Formats.Text;
using static Agopec.Formats.Problems.ValueKinds;

namespace Agopec.Formats.Problems;

/// <summary>The keys of a problem that give a list of sizes.</summary>
internal static class SizeKeys
{
    public static ProblemKey Radii { get; } =
        List(
            "radii",
            SizeKind.Radius,
            "Place circles of all these radii, such as 12x40mm,48x20mm, or those of a table"
        ) with
        {
            Write = (writer, key, problem) => ProblemWriter.WriteRadii(writer.Output, key, problem.Radii),
        };

    public static ProblemKey Diameters { get; } =
        List(
            "diameters",
            SizeKind.Diameter,
            "Place circles of all these diameters, such as 12x80mm,48x40mm, or those of a table"
        );

    public static ProblemKey Table { get; } =
        List(
            "sizes",
            kind: null,
            "Place the circles of a table with a column named diameter or radius, and perhaps count and name"
        );

    public static ProblemKey Names { get; } =
        new(
            "names",
            "A name for each item of the list of sizes",
            """{ "type": "array", "items": { "type": "string", "maxLength": 200 } }""",
            (_, draft, names) => draft.Sizes = Named(draft.Sizes, names.Items(Json.Word))
        )
        {
            Write = (writer, key, problem) => ProblemWriter.WriteNames(writer.Output, key, problem.Names),
        };

    /// <param name="name">The key.</param>
    /// <param name="kind">What the sizes are; null if only a table's header can say.</param>
    /// <param name="description">What the key means.</param>
    private static ProblemKey List(string name, SizeKind? kind, string description) =>
        new(name, description, Defined(kind is null ? "table" : "sizes"), (reader, draft, value) =>
            draft.Sizes = Read(reader, value, kind, draft.TableAccounts)
        )
        {
            IsQuestion = true,
            Options = [new($"--{name}", kind is null ? "file" : "list|file", description)],
            Apply = (values, draft) =>
            {
                if (values.Text($"--{name}") is { } text)
                    draft.Sizes = FromOption(values, $"--{name}", text, kind, draft.TableAccounts);
            },
        };

    /// <summary>A list, one line of text, or a table in a file.</summary>
    private static List<SizeEntry> Read(
        ProblemReader reader,
        JsonElement element,
        SizeKind? kind,
        List<string> accounts
    )
    {
        if (element.ValueKind == JsonValueKind.Object || kind is not { } stated)
            return reader.OpenTable(new(element, "file", "layer", "columns"), (file, layer) =>
                FromTable(Path.GetFileName(file.Name), TableText.Of(file, layer), kind, reader.Warn, accounts)
            );
        if (element.ValueKind == JsonValueKind.String)
            return SizeList.Parse(element.Word(), stated);

        return SizeList.Alike([
            .. element.Items(item =>
                item.ValueKind == JsonValueKind.String
                    ? SizeList.Entry(item.Word(), stated)
                    : SizeEntry.Of(new(item.Number()), stated)
            ),
        ]);
    }

    private static List<SizeEntry> FromOption(
        OptionValues values,
        string option,
        string text,
        SizeKind? kind,
        List<string> accounts
    )
    {
        var namesFile =
            text == "-" || File.Exists(text) || Regex.IsMatch(text, @"\.(?:csv|xlsx?)(?:#|$)", RegexOptions.IgnoreCase);
        if (kind is { } stated && !namesFile)
            return InputException.Within(option, () => SizeList.Parse(text, stated));
        return InputException.Within(text, () =>
        {
            var (file, layer) = values.Locate(text);
            return FromTable(text, TableText.Of(file, layer), kind, values.Warn, accounts);
        });
    }

    private static List<SizeEntry> FromTable(
        string name,
        TableText table,
        SizeKind? kind,
        Action<string> warn,
        List<string> accounts
    )
    {
        var (sizes, account) = SizeTable.Read(table, kind, warning => warn($"{name}: {warning}"));
        accounts.Add($"{name}: {account}");
        return sizes;
    }

    private static List<SizeEntry> Named(List<SizeEntry> sizes, string[] names) =>
        names.Length == sizes.Count
            ? [.. sizes.Zip(names, (entry, name) => entry with { Name = name })]
            : throw new InputException(
                $"{Counted.ThereAre(names.Length, "name")} for {Counted.Of(sizes.Count, "size")}"
            );
}
