using Agopec.Core.Questions;
using Agopec.Formats.Problems;
using Agopec.Formats.Results;
using Agopec.Formats.Text;

namespace Agopec.Cli.Arguments;

/// <summary>A packing in a file, as verify and render take it: a result, or bare centres with a problem.</summary>
internal sealed class ClaimArguments(Command command)
{
    private readonly Argument<string> file = command.With(
        "result",
        "A result or another output; or any file of points, with --problem. - is standard input"
    );
    private readonly Option<string?> problem = command.With(
        Parsers.Text("--problem", "file", "The problem that the centres belong to")
    );
    private readonly KeyArguments crs = new(ColumnArguments.AddTo(command), ProblemKeys.Named("crs"));

    public string Path(ParseResult args) => args.GetValue(file)!;

    public (Claim Claim, Instance Instance) Read(ParseResult args) =>
        ColumnArguments.Reading(args, columns => Read(args, columns));

    private (Claim Claim, Instance Instance) Read(ParseResult args, ColumnChoice columns)
    {
        var claim = InputException.Within(Path(args), () => Claim.Read(ProblemArguments.Locate(Path(args), columns)));
        if (claim.Outline.MissingVertex is { } missing)
            throw missing.In(Path(args));

        var source = args.GetValue(problem);
        var stated = source is not null
            ? ProblemIn(source, args, columns)
            : claim.Problem ?? ProblemOfSubmission(claim, Path(args));
        var instance = InputException.Within(source ?? Path(args), () => new Instance(stated));
        instance.Domain.Warnings.ForEach(Messages.Warn);
        return (InputException.Within(Path(args), () => claim.In(instance, Messages.Warn)), instance);
    }

    /// <summary>
    /// The text of the file that --problem names: null if it names none, and empty if that is no text file.
    /// </summary>
    public string? ProblemText(ParseResult args)
    {
        if (args.GetValue(problem) is not { } source)
            return null;
        var located = source == "-" ? null : ProblemArguments.Locate(source, ColumnChoice.None).File;
        return located is null || Formats.Readers.OutlineFile.IsBinary(located) ? "" : located.Text();
    }

    private Problem ProblemIn(string path, ParseResult args, ColumnChoice columns)
    {
        var draft = ProblemArguments.Load(path, columns);
        crs.Apply(args, draft, columns);
        return ProblemArguments.Build(draft, path);
    }

    private static Problem ProblemOfSubmission(Claim claim, string path)
    {
        if (!claim.IsSubmission)
            throw new InputException("these are bare centres; name their problem with --problem", path);

        var container = PackomaniaFile.LikelyContainer(claim.Centres, claim.Claimed!.Value);
        var name = container.Disc is null ? "the square of side 1" : "the disc of radius 1";
        Messages.Warn($"{path}: a submission names no container, and {name} is assumed; --problem can name another");
        return new(container);
    }
}
