using Agopec.Core.Problems;
using Agopec.Formats.Problems;
using Agopec.Formats.Text;

namespace Agopec.Cli.Arguments;

/// <summary>The file and the options that say what the ground is, and what is asked of it.</summary>
/// <param name="command">The command that takes them.</param>
/// <param name="asks">Whether the command has the options that say what is asked. A sweep has its own.</param>
internal sealed class ProblemArguments(Command command, bool asks)
{
    /// <summary>The count with which a sweep's problem is read. Each row then puts its own in its place.</summary>
    private const int SweepCount = 2;

    private readonly Argument<string?> file = AddFile(command);
    private readonly KeyArguments keys = new(command, ProblemKeys.All.Where(key => asks || !key.IsQuestion));

    /// <summary>A draft from a file, or from standard input if the path is a dash.</summary>
    public static ProblemDraft Load(string path, ColumnChoice columns) => InputException.Within(path, () =>
        {
            var (source, layer) = Locate(path, columns);
            return new ProblemReader(source.Neighbour, warning => Messages.Warn($"{path}: {warning}")).Read(
                source,
                layer
            );
        });

    public static Problem Build(ProblemDraft draft, string? path) =>
        InputException.Within(path, () =>
            draft.Build(warning => Messages.Warn(path is null ? warning : $"{path}: {warning}"))
        );

    public static (Source File, string? Layer) Locate(string path, ColumnChoice columns)
    {
        var (source, layer) =
            path == "-"
                ? (Source.InMemory("-", InputFile.Bytes(Console.OpenStandardInput()), Source.InFolder("")), null)
                : ProblemReader.Locate(path, Source.InFolder(""));
        return (source.With(columns), layer);
    }

    public string? Path(ParseResult args) => args.GetValue(file);

    /// <summary>The problem, which must ask something.</summary>
    public Problem Read(ParseResult args)
    {
        var problem = ReadGround(args);
        return problem.Ask.IsComplete
            ? problem
            : throw new InputException(
                problem.Demand is null
                    ? "say how many to place with -n, how large they are with --radius or --diameter, how far apart with --spacing, or their sizes with --diameters"
                    : "say how many sites to place with -n, or what share to reach with --share; to measure those that stand, use 'agopec reach'",
                Path(args)
            );
    }

    /// <summary>The problem, whether or not it asks anything.</summary>
    public Problem ReadGround(ParseResult args)
    {
        var path = Path(args);
        if (path is ['-', _, ..] && !File.Exists(path))
            throw new InputException(Usage.Unknown(path, command));
        // A sweep's choice of columns may be meant for its table of records.
        var draft = ColumnArguments.Reading(
            args,
            columns =>
            {
                var loaded = path is null ? new() : Load(path, columns);
                keys.Apply(args, loaded, columns);
                return loaded;
            },
            isAll: asks
        );

        if (draft is { Container: null, Raster: null, Demand: null } && path is null)
            throw new InputException("name a problem or a region file, or give --rectangle, --disc or a raster");
        if (!asks && draft is not { Least: null, Sizes: [] })
            throw new InputException(ProblemRules.NoSweep);
        if (!asks)
            draft.TakeQuestion(new() { Count = SweepCount });

        return Build(draft, path);
    }

    private static Argument<string?> AddFile(Command command)
    {
        var argument = new Argument<string?>("problem")
        {
            Description =
                "A problem file, or a region: GeoJSON, GeoPackage, Shapefile, KML, DXF, SVG, WKT or CSV. FILE#LAYER picks a layer, and - is standard input",
            Arity = ArgumentArity.ZeroOrOne,
        };
        command.Add(argument);
        ColumnArguments.AddTo(command);
        return argument;
    }
}
