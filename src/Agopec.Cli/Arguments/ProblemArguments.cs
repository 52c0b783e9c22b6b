using System.Text.RegularExpressions;
using Agopec.Core.Basics;
using Agopec.Formats.Outlines;
using Agopec.Formats.Problems;
using Agopec.Formats.Rasters;
using Agopec.Formats.Readers;
using Agopec.Formats.Results;
using Agopec.Formats.Text;

namespace Agopec.Cli.Arguments;

/// <summary>The file and the options that say what the ground is, and what is asked of it.</summary>
/// <param name="command">The command that takes them.</param>
/// <param name="asks">Whether the command has options for n, the radius and the spacing.</param>
internal sealed partial class ProblemArguments(Command command, bool asks)
{
    private readonly Argument<string?> file = AddFile(command);
    private readonly ContainerArguments container = new(command);
    private readonly Option<string?> land = command.With(
        Parsers.Text("--land", "file", "The container: a region, or a raster whose cells are land unless 0 or empty")
    );
    private readonly Option<long?>? count = asks
        ? command.With(Parsers.Whole("-n", "count", "Pack this many circles, with the largest radius"))
        : null;
    private readonly Option<Quantity?>? radius = asks
        ? command.With(Parsers.Length("--radius", "Pack as many circles of this radius as fit"))
        : null;
    private readonly Option<Quantity?>? diameter = asks
        ? command.With(Parsers.Length("--diameter", "Pack as many circles of this diameter as fit"))
        : null;
    private readonly Option<Quantity?>? spacing = asks
        ? command.With(Parsers.Length("--spacing", "Place as many points this far apart as fit"))
        : null;
    private readonly SizeArguments? sizes = asks ? new(command) : null;
    private readonly Option<bool> points = command.With(
        Parsers.Flag("--points", "Place points as far apart as can be; they may stand on the boundary")
    );
    private readonly Option<bool> cover = command.With(
        Parsers.Flag("--cover", "Cover the region: with -n the least radius, and with --radius the fewest circles")
    );
    private readonly Option<string?> sites = command.With(
        Parsers.Text(
            "--sites",
            "file",
            "The areas or points where a covering's centres may stand [default: the region]"
        )
    );
    private readonly Option<Quantity?> gap = command.With(
        Parsers.Length("--gap", "Keep this much between circles, such as a saw's kerf")
    );
    private readonly Option<Quantity?> margin = command.With(
        Parsers.Length("--margin", "Keep this much between circles and the boundary")
    );
    private readonly Option<string[]> holes = command.With(
        Parsers.Files(
            "--holes",
            "Keep out of these areas, lines or points, or a mask's cells that are not 0; may be repeated"
        )
    );
    private readonly Option<Quantity?> setback = command.With(
        Parsers.Length("--setback", "Grow those holes by this much")
    );
    private readonly Option<string[]> standing = command.With(
        Parsers.Files(
            "--fixed",
            "Centres that stand already: a packing keeps clear of them, and a covering uses them; may be repeated"
        )
    );
    private readonly Option<string?> speed = command.With(
        Parsers.Text("--speed", "formula|file", "Measure by travel time: a number, a formula in x and y, or a raster")
    );
    private readonly Option<string?> cost = command.With(
        Parsers.Text("--cost", "file", "Measure by a raster of costs for a unit of length")
    );
    private readonly Option<string?> elevation = command.With(
        Parsers.Text("--elevation", "file", "Measure by walking time over this elevation model")
    );
    private readonly Option<Sampling?> sampling = command.With(
        Parsers.Choice<Sampling>(
            "--sampling",
            "Whether a raster is blended, constant in each cell, or that with open corners as in a GIS [default: smooth]"
        )
    );
    private readonly Option<LengthUnit?> heights = command.With(
        Parsers.Option<LengthUnit?>(
            "--heights",
            "unit",
            "The unit of the elevations, whatever the file says",
            ProblemReader.ParseUnit
        )
    );
    private readonly Option<LengthUnit?> unit = command.With(
        Parsers.Option<LengthUnit?>(
            "--unit",
            "unit",
            "The unit of plain coordinates, such as mm or in",
            ProblemReader.ParseUnit
        )
    );
    private readonly Option<string?> crs = command.With(CrsOption());
    private readonly DrawingArguments drawing = new(command);

    [GeneratedRegex(@"\.(?:tiff?|asc|zip|txt)$", RegexOptions.IgnoreCase)]
    private static partial Regex RasterName { get; }

    public static Option<string?> CrsOption() =>
        Parsers.Text(
            "--crs",
            "plane|wgs84|EPSG:code",
            "Plain or lon/lat coordinates, whatever the files say; or the system of those that name none"
        );

    /// <summary>A draft from a file, or from standard input if the path is a dash.</summary>
    public static ProblemDraft Load(string path) => InputException.Within(path, () =>
        {
            var (source, layer) = Locate(path);
            return new ProblemReader(source.Neighbour, warning => Messages.Warn($"{path}: {warning}")).Read(
                source,
                layer
            );
        });

    public static Problem Build(ProblemDraft draft, string? path, string? crs)
    {
        if (crs is not null)
            InputException.Within("--crs", () => draft.SetCrs(crs));
        return InputException.Within(path, () =>
            draft.Build(warning => Messages.Warn(path is null ? warning : $"{path}: {warning}"))
        );
    }

    public static (Source File, string? Layer) Locate(string path) =>
        path == "-"
            ? (Source.InMemory("-", InputFile.Bytes(Console.OpenStandardInput()), Source.InFolder("")), null)
            : ProblemReader.Locate(path, Source.InFolder(""));

    public string? Path(ParseResult args) => args.GetValue(file);

    public Problem Read(ParseResult args)
    {
        var path = Path(args);
        if (path is ['-', _, ..] && !File.Exists(path))
            throw new InputException(Usage.Unknown(path, command));
        var draft = path is null ? new() : Load(path);
        draft.Unit = args.GetValue(unit) ?? draft.Unit;
        drawing.Apply(args, draft);
        SetLand(args, draft);
        container.Apply(args, draft);
        SetSpeed(args, draft);
        if (draft is { Container: null, Raster: null } && path is null)
            throw new InputException("name a problem or a region file, or give --rectangle, --disc or a raster");
        AddObstacles(args, draft);
        draft.Gap = args.GetValue(gap) ?? draft.Gap;
        draft.Margin = args.GetValue(margin) ?? draft.Margin;
        draft.Points |= args.GetValue(points);
        draft.Cover |= args.GetValue(cover);
        if (args.GetValue(sites) is { } allowed)
            draft.Sites = new(allowed, ReadOutline(allowed));
        if (asks)
            Ask(args, draft);
        else if (draft is { Least: null, Sizes: [] })
            draft.Ask(2, null, null);
        else
            throw new InputException(Problem.NoSweep);
        var problem = Build(draft, path, args.GetValue(crs));
        return problem is { CircleCount: null, WantedRadius: null }
            ? throw new InputException(
                "say how many to place with -n, how large they are with --radius or --diameter, how far apart with --spacing, or their sizes with --diameters",
                path
            )
            : problem;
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
        return argument;
    }

    private static Outline ReadOutline(string path) => InputException.Within(path, () =>
        {
            var (source, layer) = Locate(path);
            return OutlineFile.Read(source, layer);
        });

    private void Ask(ParseResult args, ProblemDraft draft)
    {
        if (args.GetValue(radius!) is not null && args.GetValue(diameter!) is not null)
            throw new InputException("give either --radius or --diameter, not both");

        var size = args.GetValue(radius!) ?? args.GetValue(diameter!)?.Half;
        if (sizes!.Read(args) is not { } list)
            draft.Ask(args.GetValue(count!), size, args.GetValue(spacing!));
        else if (args.GetValue(count!) is null && size is null && args.GetValue(spacing!) is null)
            draft.Ask(list);
        else
            throw new InputException(
                "give a list of sizes in place of -n, --radius, --diameter and --spacing, not beside them"
            );
    }

    private void SetLand(ParseResult args, ProblemDraft draft)
    {
        if (args.GetValue(land) is not { } path)
            return;
        if (draft.Container is not null)
            throw new InputException("the file has a container already", land.Name);
        draft.Container = new(path, ReadOutline(path));
    }

    private void SetSpeed(ParseResult args, ProblemDraft draft)
    {
        (string? Text, RasterMeaning Meaning)[] options =
        [
            (args.GetValue(speed), RasterMeaning.Speed),
            (args.GetValue(cost), RasterMeaning.Cost),
            (args.GetValue(elevation), RasterMeaning.Elevation),
        ];
        var given = Array.FindAll(options, option => option.Text is not null);
        if (given.Length > 1)
            throw new InputException("give only one of --speed, --cost and --elevation");
        if (given is [({ } text, var meaning)])
        {
            var isFile = meaning != RasterMeaning.Speed || File.Exists(text) || RasterName.IsMatch(text);
            draft.Raster = isFile
                ? new(InputException.Within(text, () => RasterFile.Open(Locate(text).File)), meaning)
                : null;
            draft.Speed = isFile
                ? Speed.Constant(1)
                : InputException.Within("--speed", () =>
                    Numbers.Parse(text) is null ? Speed.Formula(text) : Speed.Constant(Numbers.ParseAlone(text))
                );
        }
        if (draft.Raster is { } raster)
            draft.Raster = raster with
            {
                Sampling = args.GetValue(sampling) ?? raster.Sampling,
                Heights = args.GetValue(heights) ?? raster.Heights,
            };
        else if (args.GetValue(sampling) is not null || args.GetValue(heights) is not null)
            throw new InputException("--sampling and --heights are for a raster, and the problem has none");
    }

    /// <summary>
    /// The setback is for the holes that the options name or, if they name none, for the file's that have none.
    /// </summary>
    private void AddObstacles(ParseResult args, ProblemDraft draft)
    {
        var grown = args.GetValue(setback);
        var paths = args.GetValue(holes) ?? [];
        if (grown is not null && paths.Length + draft.Holes.Count == 0)
            throw new InputException(
                "there are no holes to grow; to keep away from the boundary, use --margin",
                "--setback"
            );
        for (var hole = 0; hole < draft.Holes.Count && paths.Length == 0; hole++)
            draft.Holes[hole] = draft.Holes[hole] with { Setback = draft.Holes[hole].Setback ?? grown };
        foreach (var path in paths)
            draft.Holes.Add(new(path, ReadOutline(path), grown));
        foreach (var path in args.GetValue(standing) ?? [])
            draft.Fixed.Add(new(path, InputException.Within(path, () => Claim.Read(Locate(path)).Outline)));
    }
}
