using Agopec.Formats.Results;

namespace Agopec.Cli.Sweeps;

/// <summary>The options that add to what is written of a sweep.</summary>
internal sealed class SweepArguments(Command command)
{
    /// <summary>What the help of -o says besides, where it may be for a sweep.</summary>
    public const string OutputHelp =
        $". Of a sweep: its table (csv, md) or plot (svg, png, pdf), or a file for each row, with {SweepOutputs.CountMark} for its count";

    private readonly Option<string?> records = ColumnArguments
        .AddTo(command)
        .With(
            Parsers.Text(
                "--records",
                "file",
                "Compare a sweep with this table of n and the best known radius. Only rows above it get files of their own"
            )
        );
    private readonly Option<string?> sheet = command.With(
        Parsers.Text("--sheet", "file", "Draw all of a sweep's packings on one sheet (svg, png, pdf)")
    );

    public SweepOutputs Read(ParseResult args, string[] paths, IReadOnlyList<int> counts) =>
        new(
            paths,
            args.GetValue(sheet),
            args.GetValue(records) is { } path ? RecordTable.Load(path, ColumnArguments.Of(args), Messages.Warn) : null,
            counts
        )
        {
            Picture = Outputs.Picture(args),
        };

    /// <summary>Refuses these options for a single study.</summary>
    public void RequireUnused(ParseResult args, string study)
    {
        if (Array.Find([records, sheet], option => args.GetValue(option) is not null) is { } given)
            throw new InputException($"this is for a sweep, and '{study}' is a study", given.Name);
    }
}
