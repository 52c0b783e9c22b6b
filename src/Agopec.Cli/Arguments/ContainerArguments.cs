using Agopec.Formats.Problems;
using Agopec.Formats.Text;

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
            if (IsLeast(sides ?? diameter!))
                draft.SetLeast(new(sides is null ? Shape.LeastCircle : Shape.LeastSquare));
            else if (sides is null)
                draft.Container = new(
                    option,
                    new() { Circle = new(default, Length(Quantity.Parse(diameter!), draft) / 2) }
                );
            else
                SetRectangle(sides, draft);
        });
    }

    private static bool IsLeast(string text) => text.Trim().Equals(LeastDraft.Word, StringComparison.OrdinalIgnoreCase);

    private static double Length(Quantity size, ProblemDraft draft)
    {
        draft.Unit ??= size.LengthUnit;
        return size.Value > 0
            ? size.AsLength(draft.Unit)
            : throw new InputException($"a size must be positive, not {size}");
    }

    /// <summary>A unit after one side holds for both.</summary>
    private void SetRectangle(string text, ProblemDraft draft)
    {
        if (text.Split(['x', 'X', '×', '*']) is not [var first, var second] || IsLeast(first))
            throw new InputException(
                $"expected a width and a height, such as 330x530, 4x8ft or 330mmxleast, but found '{InputFile.Excerpt(text)}'"
            );

        var width = Quantity.Parse(first);
        if (IsLeast(second))
        {
            draft.SetLeast(new(null, width));
            return;
        }

        var height = Quantity.Parse(second);
        var corner = new Point(
            Length(width with { Unit = width.Unit ?? height.Unit }, draft),
            Length(height with { Unit = height.Unit ?? width.Unit }, draft)
        );
        draft.Container = Part.Rectangle(rectangle.Name, default, corner);
    }
}
