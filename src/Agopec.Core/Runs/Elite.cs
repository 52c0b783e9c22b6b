using System.Numerics;
using Agopec.Core.Questions;
using Agopec.Core.Search.Stages;

namespace Agopec.Core.Runs;

/// <summary>A finished run that later ones may build on.</summary>
/// <param name="Index">The run.</param>
/// <param name="Family">The run whose own start it descends from.</param>
/// <param name="Score">How good its answer is.</param>
internal sealed record Member(long Index, long Family, Score Score)
{
    /// <summary>Of two runs with one score, the earlier wins.</summary>
    public bool Beats(Member other) => Score > other.Score || (Score == other.Score && Index < other.Index);
}

/// <summary>
/// What the elite gives one run: an <see cref="Inheritance"/> whose parents are still only indices, and whose values
/// are still the merits of scores.
/// </summary>
internal sealed record InheritancePlan(
    InheritanceKind Kind,
    long[] Parents,
    long Family,
    double CutoffMerit,
    double BestMerit
)
{
    public Inheritance With(Point[][] parents, Question question) =>
        new(Kind, parents, question.Measured.ValueOf(CutoffMerit), question.Measured.ValueOf(BestMerit));
}

/// <summary>
/// The best layouts of a study so far, one for each family, so that the children of one layout cannot crowd the others
/// out. Young families would never catch up with old ones, so those founded in one epoch also have an elite of their
/// own.
/// </summary>
/// <remarks>
/// What it gives a run follows from the runs below that run's horizon, in whatever order they were added.
/// </remarks>
internal sealed class Elite(Cooperation rule, IEnumerable<Member> kept)
{
    /// <summary>The families in an elite. More keep more variety, and each gets less work.</summary>
    private const int Families = 8;

    /// <summary>The runs in the first epoch. Each later one is as long as all before it.</summary>
    private const int FirstEpoch = 128;

    /// <summary>The most runs in an epoch.</summary>
    private const long LongestEpoch = 8192;

    /// <summary>The share of parents that come from the epoch's own elite.</summary>
    private const double YoungShare = 0.6;

    /// <summary>From this count a run's polish may stop short of the last digits.</summary>
    private const int UnfinishedPolishFrom = 500;

    /// <summary>How often each kind of inheritance is drawn.</summary>
    private static readonly (InheritanceKind Kind, double Weight)[] Weights =
    [
        (InheritanceKind.Own, 3),
        (InheritanceKind.Symmetric, 1.5),
        (InheritanceKind.Revisit, 3),
        (InheritanceKind.Splice, 2),
        (InheritanceKind.Regrow, 1),
        (InheritanceKind.Polish, 0.5),
    ];

    /// <summary>The running sums of the weights, for drawing a kind.</summary>
    private static readonly double[] RunningWeights =
    [
        .. Weights.Select((_, k) => Weights.Take(k + 1).Sum(each => each.Weight)),
    ];

    /// <summary>Best first.</summary>
    private readonly List<Member> members = [.. kept];

    public IReadOnlyList<Member> Members => members;

    public void Add(Member member)
    {
        var place = members.FindIndex(member.Beats);
        members.Insert(place < 0 ? members.Count : place, member);
    }

    public void Clear() => members.Clear();

    /// <summary>Drops the members that no run from <paramref name="firstOpen"/> on can be given.</summary>
    public void Prune(long firstOpen)
    {
        var horizon = rule.Horizon(firstOpen);
        List<Member> needed = [];
        foreach (var member in members)
        {
            // Every run that can see this member can also see these better members.
            var rivals = needed.FindAll(rival => rival.Index < Math.Max(horizon, member.Index));
            if (rivals.Exists(rival => rival.Family == member.Family))
                continue;
            var epoch = EpochOf(member.Family);
            var leadsItsEpoch =
                epoch >= EpochOf(horizon - 1) && HasRoom(rivals.Where(rival => EpochOf(rival.Family) == epoch));
            if (leadsItsEpoch || HasRoom(rivals))
                needed.Add(member);
        }
        members.Clear();
        members.AddRange(needed);

        static bool HasRoom(IEnumerable<Member> rivals) => rivals.DistinctBy(rival => rival.Family).Count() < Families;
    }

    /// <summary>What a run builds on. All runs below its horizon must have been added.</summary>
    public InheritancePlan For(long seed, long index)
    {
        if (rule.IsFresh(index))
            return new(InheritanceKind.Own, [], index, 0, 0);
        var horizon = rule.Horizon(index);
        var seen = members.FindAll(member => member.Index < horizon);
        var overall = Leaders(seen);
        var young = Leaders(seen.Where(member => EpochOf(member.Family) == EpochOf(horizon - 1)));

        var random = SeededRandom.For(seed, ~index);
        var kind = Weights[random.Weighted(RunningWeights)].Kind;
        var bestMerit = overall.FirstOrDefault()?.Score.Merit ?? 0;
        if (overall.Count == 0 || kind is InheritanceKind.Own or InheritanceKind.Symmetric)
        {
            var isFull = young.Count == Families && EpochOf(index) == EpochOf(horizon - 1);
            return new(
                kind == InheritanceKind.Symmetric ? kind : InheritanceKind.Own,
                [],
                index,
                isFull ? young[^1].Score.Merit : 0,
                bestMerit
            );
        }
        if (kind == InheritanceKind.Polish && overall[0].Score.Rank >= UnfinishedPolishFrom)
            return new(kind, [overall[0].Index], overall[0].Family, bestMerit, bestMerit);

        // Families that have met in one layout count once.
        var pool = (young.Count > 0 && random.Chance(YoungShare) ? young : overall)
            .DistinctBy(member => (member.Score.Rank, (float)member.Score.Merit))
            .ToList();
        var parent = pool[(int)(random.Next() * random.Next() * pool.Count)];
        long[] parents =
            kind == InheritanceKind.Splice ? [parent.Index, pool[random.Below(pool.Count)].Index] : [parent.Index];
        return new(
            kind == InheritanceKind.Polish ? InheritanceKind.Revisit : kind,
            parents,
            parent.Family,
            parent.Score.Merit,
            bestMerit
        );
    }

    private static List<Member> Leaders(IEnumerable<Member> bestFirst) =>
        [.. bestFirst.DistinctBy(member => member.Family).Take(Families)];

    /// <summary>The first index of the epoch that an index lies in.</summary>
    private static long EpochOf(long index) =>
        index < FirstEpoch ? 0 : Math.Max(1L << BitOperations.Log2((ulong)index), index / LongestEpoch * LongestEpoch);
}
