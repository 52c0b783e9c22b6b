using System.Collections.Concurrent;

namespace Agopec.Core.Basics;

/// <summary>Costly values that follow from a key alone. Each is made once, whichever threads ask for it.</summary>
internal sealed class Memo<TKey, TValue>(Func<TKey, TValue> make)
    where TKey : notnull
{
    private readonly ConcurrentDictionary<TKey, Lazy<TValue>> made = new();

    public TValue this[TKey key] => made.GetOrAdd(key, _ => new(() => make(key))).Value;
}
