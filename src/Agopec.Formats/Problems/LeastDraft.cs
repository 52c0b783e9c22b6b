using System.Text.Json;
using Agopec.Formats.Text;

namespace Agopec.Formats.Problems;

/// <summary>A container that is to be made least, before the problem's unit is known.</summary>
/// <param name="Shape">The shape, unless it is a strip.</param>
/// <param name="Width">The width of a strip.</param>
internal sealed record LeastDraft(Shape? Shape, Quantity? Width = null)
{
    /// <summary>The word that stands for the size, in a problem file and in options.</summary>
    public const string Word = "least";

    public static LeastDraft Read(JsonElement element)
    {
        var fields = new Fields(element, Word, "width");
        var width = fields.Get<Quantity?>("width", Quantity.Read, null);
        return (fields.Get(Word, Json.Word).Trim().ToLowerInvariant(), width) switch
        {
            ("circle", null) => new(Shape.LeastCircle),
            ("square", null) => new(Shape.LeastSquare),
            ("strip", not null) => new(null, width),
            _ => throw new InputException("expected circle or square, or else strip with a width", Word),
        };
    }

    public Shape In(LengthUnit? unit) =>
        Shape ?? Shape.LeastStrip(InputException.Within("width", () => Width!.AsLength(unit)));
}
