using Agopec.Core.Questions;
using Agopec.Formats.Pictures;

namespace Agopec.Formats.Answers;

/// <summary>Draws a problem, and any number of answers to it.</summary>
internal sealed class PackingPicture(Instance instance)
{
    private readonly Scene scene = new(instance);

    /// <summary>The problem with no circles in it.</summary>
    public Drawing Empty => scene.Backdrop with { Layers = [.. scene.Backdrop.Layers, .. scene.Foreground] };

    public Drawing Draw(Result result, PictureOptions options)
    {
        if (result.Answer is { Fits: false } shortfall)
            return Empty with { Caption = shortfall.Headline };

        // A least container has another size in each answer.
        var sized = instance.Problem.Container.Least is null ? scene : new(new(result.SizedProblem));
        var drawing = Presentation.Of(instance.Ask).Draw(sized, result, options) with { Title = options.Title };
        return options.ListsCentres
            ? drawing with
            {
                Centres = [.. result.Packing.Centers.Select(Listed)],
                Names = result.Names,
            }
            : drawing;

        double[] Listed(Point centre) =>
            [.. sized.Canvas.Circle(sized.Instance.Domain.Chart.ToPlane(centre), 0)[..2], centre.X, centre.Y];
    }
}
