using Agopec.Cli.Sweeps;
using Agopec.Contracts;
using Agopec.Core.Verification;

namespace Agopec.Cli.Commands;

/// <summary>The files that a command was asked to write, before it is known what they are of.</summary>
internal sealed record FileRequest(string[] Paths, SweepArguments ForSweep, ParseResult Args);

/// <summary>More work for a study, or for each row of a sweep.</summary>
internal sealed record Extension(long? Runs, TimeSpan? Time, bool AcceptSolver);

/// <summary>What a name on the command line stands for: a study or a sweep. Each method is one command.</summary>
internal abstract class Subject
{
    /// <summary>The name of what its runs measure.</summary>
    public abstract Figure Measured { get; }

    public const string Help = "The name of a study or a sweep";

    /// <summary>
    /// Where a study and a sweep have one name, it means the study, and with a slash after it the sweep.
    /// </summary>
    public static async Task<Subject> Find(Session session, string name, CancellationToken cancel)
    {
        var client = session.Client;
        if (await client.FindAsync(name, cancel) is { } study)
            return new StudySubject(session, study);

        var sweep = await client.FindSweepAsync(name, cancel);
        if (sweep is null && name is [_, .., '/'])
            sweep = await client.FindSweepAsync(name[..^1].TrimEnd(), cancel);
        return new SweepSubject(session, sweep ?? throw client.InThisStore(StudyName.Missing(name)));
    }

    public abstract Task Status(bool json, CancellationToken cancel);

    public abstract Task<int> Watch(FileRequest files, bool json, CancellationToken interrupt);

    public abstract Task<int> Export(FileRequest files, CancellationToken cancel);

    public abstract Task Cancel(CancellationToken cancel);

    public abstract Task<int> Resume(Extension more, FileRequest files, CancellationToken interrupt);

    public abstract Task Delete(CancellationToken cancel);

    /// <summary>Writes all that is stored of it to a .study file.</summary>
    public abstract Task ExportWhole(string path, CancellationToken cancel);

    /// <summary>The study itself, or the rows that a sweep has come to.</summary>
    public abstract Task<IEnumerable<StudyStatus>> Studies(CancellationToken cancel);
}
