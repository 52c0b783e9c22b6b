using Agopec.Core.Questions;
using Agopec.Formats.Answers;
using Agopec.Formats.Pictures;
using Agopec.Formats.Results;

namespace Agopec.Formats.Exports;

/// <summary>A result on its way to a file. The instance is built only for the formats that need the geometry.</summary>
internal sealed record Export(Result Result, Lazy<Instance> Instance, PictureOptions Picture)
{
    /// <summary>The instance of <see cref="Result.SizedProblem"/>.</summary>
    public Lazy<Instance> Instance { get; } =
        Result.Packing.Size is null ? Instance : new(() => new(Result.SizedProblem));

    /// <summary>What there is to write.</summary>
    public Content Content
    {
        get => field ??= Presentation.Of(Result.Problem.Ask).ContentOf(Result, Instance);
        init;
    }

    /// <summary>The name of the file that is written.</summary>
    public string FileName { get; set; } = ResultJson.DefaultName;

    /// <summary>Who submits it, for a .pck file; null for the one in AGOPEC_AUTHOR.</summary>
    public string? Author { get; init; }

    public string[] Stamp => field ??= Text.Stamp.Lines(ProblemFile.ToJson(Result.Problem));

    public Drawing Drawing() => new PackingPicture(Instance.Value).Draw(Result, Picture);
}
