using Agopec.Formats.Problems;

namespace Agopec.Cli.Arguments;

/// <summary>The options that give a container with no file.</summary>
internal sealed class ContainerArguments(Command command)
{
    private readonly Option<string?> rectangle = command.With(
        Parsers.Text(
            "--rectangle",
            "WxH",
            "A rectangular container from (0, 0), such as 330x530mm. 330mmxleast finds the least height, and least the least square"
        )
    );
    private readonly Option<string?> disc = command.With(
        Parsers.Text("--disc", "diameter", "A round container about (0, 0); least finds the least one")
    );

    public void Apply(ParseResult args, ProblemDraft draft)
    {
        var (sides, diameter) = (args.GetValue(rectangle), args.GetValue(disc));
        if (sides is not null && diameter is not null)
            throw new InputException("give either --rectangle or --disc, not both");
        if (sides is null && diameter is null)
            return;

        var option = sides is null ? disc.Name : rectangle.Name;
        if (draft.Container is not null)
            throw new InputException("the file has a container already", option);
        InputException.Within(option, () =>
        {
            if (sides is null)
                PlainContainers.SetDisc(draft, diameter!, option);
            else
                PlainContainers.SetRectangle(draft, sides, option);
        });
    }
}
