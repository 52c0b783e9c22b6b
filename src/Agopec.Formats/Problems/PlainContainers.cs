using Agopec.Formats.Text;

namespace Agopec.Formats.Problems;

/// <summary>
/// A rectangle or a disc that is given by its sizes in words, such as 330x530mm, or is to be made least.
/// </summary>
internal static class PlainContainers
{
    /// <summary>A disc about (0, 0).</summary>
    public static void SetDisc(ProblemDraft draft, string diameter, string place)
    {
        if (IsLeast(diameter))
            draft.SetLeast(new(Shape.LeastCircle));
        else
            draft.Container = new(place, new() { Circle = new(default, Length(Quantity.Parse(diameter), draft) / 2) });
    }

    /// <summary>A rectangle from (0, 0). A unit after one side holds for both.</summary>
    public static void SetRectangle(ProblemDraft draft, string sides, string place)
    {
        switch (sides.Split(['x', 'X', '×', '*']))
        {
            case [var only] when IsLeast(only):
                draft.SetLeast(new(Shape.LeastSquare));
                break;
            case [var first, var second] when IsLeast(second):
                draft.SetLeast(new(null, Side("width", first)));
                break;
            case [var first, var second]:
                var (width, height) = (Side("width", first), Side("height", second));
                var across = InputException.Within("width", () =>
                    Length(width with { Unit = width.Unit ?? height.Unit }, draft)
                );
                var up = InputException.Within("height", () =>
                    Length(height with { Unit = height.Unit ?? width.Unit }, draft)
                );
                draft.Container = Part.Rectangle(place, default, new(across, up));
                break;
            default:
                throw new InputException(
                    $"expected a width and a height, such as 330x530, 4x8ft or 330mmxleast, but found '{InputFile.Excerpt(sides)}'"
                );
        }
    }

    private static bool IsLeast(string text) => text.Trim().Equals(LeastDraft.Word, StringComparison.OrdinalIgnoreCase);

    private static Quantity Side(string name, string text) => InputException.Within(name, () => Quantity.Parse(text));

    private static double Length(Quantity size, ProblemDraft draft)
    {
        draft.Unit ??= size.LengthUnit;
        return size.Value > 0
            ? size.AsLength(draft.Unit)
            : throw new InputException($"a size must be positive, not {size}");
    }
}
