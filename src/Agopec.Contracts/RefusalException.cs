namespace Agopec.Contracts;

/// <summary>
/// An <see cref="InputException"/> on its way from a silo to its caller. Unlike other faults, it is never worth a
/// retry.
/// </summary>
[GenerateSerializer, Alias("agopec.refusal")]
internal sealed class RefusalException(InputException refused) : Exception(refused.Message)
{
    [Id(0)]
    private readonly string cause = refused.Cause;

    [Id(1)]
    private readonly string? place = refused.Place;

    [Id(2)]
    private readonly int kind = (int)refused.Kind;

    public InputException ToInput() => new(cause, place) { Kind = (Refusal)kind };
}
