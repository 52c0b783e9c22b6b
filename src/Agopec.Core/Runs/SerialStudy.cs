using Agopec.Core.Questions;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Runs;

/// <summary>
/// A study's runs one after another on the calling thread, with no store. A cluster computes the very same runs, so
/// this is the reference for its tests and the harness of the search's benchmarks.
/// </summary>
/// <param name="instance">The problem.</param>
/// <param name="seed">The study's seed.</param>
/// <param name="rule">Null for independent runs.</param>
internal sealed class SerialStudy(Instance instance, long seed, Cooperation? rule)
{
    /// <summary>
    /// Each run's packing and what it built on. After <paramref name="stop"/>, the run under way is the last.
    /// </summary>
    public IEnumerable<(Verified Packing, InheritancePlan? Inherited)> Runs(CancellationToken stop = default)
    {
        var elite = rule is null ? null : new Elite(rule, []);
        Dictionary<long, Point[]> layouts = [];
        for (var index = 0L; !stop.IsCancellationRequested; index++)
        {
            var inherited = elite?.For(seed, index);
            var inheritance = inherited?.With(
                Array.ConvertAll(inherited.Parents, parent => layouts[parent]),
                instance.Question
            );
            var run = new Run(
                instance,
                new(Method.Refined, seed, index) { Inheritance = inheritance ?? Inheritance.None }
            );
            run.Continue(stop);
            var packing = run.Conclude(CancellationToken.None);
            yield return (packing, inherited);
            if (elite is null)
                continue;

            elite.Add(new(index, inherited!.Family, instance.Score(packing)));
            elite.Prune(index + 1);
            layouts[index] = packing.Centres;
            layouts = elite.Members.ToDictionary(member => member.Index, member => layouts[member.Index]);
        }
    }
}
