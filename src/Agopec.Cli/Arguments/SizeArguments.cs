using Agopec.Formats.Text;

namespace Agopec.Cli.Arguments;

/// <summary>The options that give a list of sizes.</summary>
internal sealed class SizeArguments(Command command)
{
    private readonly Option<string?> diameters = command.With(
        Parsers.Text(
            "--diameters",
            "list|file",
            "Place all of these circles, such as 12x80mm,48x40mm, or those of a table"
        )
    );
    private readonly Option<string?> radii = command.With(
        Parsers.Text("--radii", "list|file", "The same, by their radii")
    );
    private readonly Option<string?> table = command.With(
        Parsers.Text(
            "--sizes",
            "file",
            "The same, from a table with a column named diameter or radius, and perhaps count and name"
        )
    );

    /// <summary>Null if none of them is given.</summary>
    public List<SizeEntry>? Read(ParseResult args)
    {
        (Option<string?> Option, SizeKind? Kind)[] options =
        [
            (diameters, SizeKind.Diameter),
            (radii, SizeKind.Radius),
            (table, null),
        ];
        var given = Array.FindAll(options, each => args.GetValue(each.Option) is not null);
        if (given.Length > 1)
            throw new InputException("give only one of --diameters, --radii and --sizes");
        if (given is not [var (option, kind)])
            return null;

        var text = args.GetValue(option)!;
        return
            kind is { } stated
            && text != "-"
            && !File.Exists(text)
            && !text.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)
            ? InputException.Within(option.Name, () => SizeList.Parse(text, stated))
            : InputException.Within(text, () =>
                SizeTable.Read(ProblemArguments.Locate(text).File.Text(), kind, warning =>
                    Messages.Warn($"{text}: {warning}")
                )
            );
    }
}
