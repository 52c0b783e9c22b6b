namespace Agopec.Oracle.Tests.Files;

/// <summary>A problem as the library reads it from a file, with its warnings.</summary>
internal sealed class Loaded
{
    private readonly Solver solver;

    public Loaded(string path)
    {
        Problem = ProblemFile.Load(path, warn: Warnings.Add);
        solver = new(Problem);
    }

    public Problem Problem { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>The radius of the largest circle about a place; 0 if the place is not in the region.</summary>
    public double Room(Complex place)
    {
        try
        {
            return solver.Measure([new(place.Real, place.Imaginary)]).Radius;
        }
        catch (InputException refusal) when (refusal.Message.Contains("outside the region", StringComparison.Ordinal))
        {
            return 0;
        }
    }
}
