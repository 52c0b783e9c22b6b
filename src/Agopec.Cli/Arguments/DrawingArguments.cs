using Agopec.Formats.Problems;
using Agopec.Formats.Text;

namespace Agopec.Cli.Arguments;

/// <summary>The options that say how a drawing is read.</summary>
internal sealed class DrawingArguments(Command command)
{
    private readonly Option<double?> dpi = command.With(
        Parsers.Option<double?>(
            "--dpi",
            "number",
            "The pixels in an inch, for an SVG with no real size [default: 96]",
            text => Numbers.ParseAlone(text)
        )
    );
    private readonly Option<Quantity?> tolerance = command.With(
        Parsers.Length("--tolerance", "Close gaps in an outline up to this wide [default: 0.1% of its size]")
    );
    private readonly Option<bool> ignoreOpenLines = command.With(
        Parsers.Flag("--ignore-open-lines", "Leave a region's open lines out, even if they may be a cut-out")
    );

    public void Apply(ParseResult args, ProblemDraft draft)
    {
        draft.Dpi = args.GetValue(dpi) ?? draft.Dpi;
        draft.Tolerance = args.GetValue(tolerance) ?? draft.Tolerance;
        draft.IgnoresOpenLines |= args.GetValue(ignoreOpenLines);
    }
}
