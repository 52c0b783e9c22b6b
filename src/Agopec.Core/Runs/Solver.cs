using Agopec.Core.Problems;
using Agopec.Core.Questions;
using Agopec.Core.Runs;

namespace Agopec;

/// <summary>
/// The solver and the verifier in the caller's own process, with no cluster and no store. Its methods may be called
/// from many threads.
/// </summary>
public sealed class Solver
{
    private readonly Instance instance;

    /// <summary>Checks a problem and prepares it, once for any number of runs.</summary>
    /// <exception cref="InputException">
    /// The problem is unsound: it has no area, say, or a speed that is not positive.
    /// </exception>
    public Solver(Problem problem) => instance = new(problem);

    /// <summary>
    /// Computes one run on the calling thread. It is the same run that a study of independent runs with this seed has
    /// at this index. Take the best of several.
    /// </summary>
    /// <param name="index">The run's number, from 0.</param>
    /// <param name="seed">The seed of the random numbers.</param>
    /// <param name="method">The search.</param>
    /// <param name="stop">Cuts the run short. It then still returns the best packing it has.</param>
    /// <exception cref="InputException">
    /// The problem sets neither a count nor a radius, or its answer would be over the limit on a count, or it has none.
    /// </exception>
    public Packing Run(long index, long seed = 1, Method method = Method.Refined, CancellationToken stop = default)
    {
        instance.Problem.RequireQuestion();
        instance.RequireAnswerable();
        var run = new Run(instance, new(method, seed, index));
        run.Continue(stop);
        return Measure(run.Conclude(CancellationToken.None).Centres);
    }

    /// <summary>
    /// Measures the largest radius that these centres allow and the contacts at it; or their covering radius, their
    /// container's size, or their scale.
    /// </summary>
    /// <exception cref="InputException">There is no centre, or one lies outside the region.</exception>
    public Packing Measure(IReadOnlyList<Point> centers) => instance.NewVerifier().Measure(centers);
}
