namespace Agopec.Contracts;

/// <summary>
/// The silos of a <see cref="StudyStatus"/>, compared by value so that equal statuses are equal records.
/// </summary>
[GenerateSerializer, Immutable, Alias("agopec.silo-work-list")]
internal sealed record SiloWorkList(SiloWork[] Silos)
{
    private IEnumerable<(string, long, double, string)> Values =>
        Silos.Select(silo => (silo.Name, silo.Runs, silo.Seconds, string.Join(',', silo.Active)));

    public bool Equals(SiloWorkList? other) => other is not null && Values.SequenceEqual(other.Values);

    public override int GetHashCode() => Silos.Length;
}
