using System.Globalization;

namespace Agopec.Oracle.Tests.Scenes;

/// <summary>
/// Judges scenes that are drawn from a seed. AGOPEC_SCENES multiplies their number, AGOPEC_SEED gives others, and
/// AGOPEC_SCENE replays one.
/// </summary>
internal static class Draws
{
    /// <summary>The scenes of two seeds lie this far apart in the series of all scenes.</summary>
    private const int ScenesPerSeed = 1_000_000;

    private const int MostFaultsShown = 8;

    /// <summary>Judges every scene, and then fails with all that were wrong.</summary>
    public static void Judge(int scenes, Action<Random> judge)
    {
        var first = (Setting("AGOPEC_SEED") ?? 1) * ScenesPerSeed;
        var all = Enumerable.Range(first, scenes * (Setting("AGOPEC_SCENES") ?? 1));
        int[] drawn = Setting("AGOPEC_SCENE") is { } only ? [only] : [.. all];

        List<string> faults = [];
        foreach (var scene in drawn)
        {
            if (Record.Exception(() => judge(new Random(Scrambled(scene)))) is { } fault)
                faults.Add($"scene {scene}: {(fault is Xunit.Sdk.XunitException ? fault.Message : fault)}");
        }

        var shown = string.Join('\n', faults.Take(MostFaultsShown));
        Assert.True(faults.Count == 0, $"{faults.Count} of {drawn.Length} scenes are wrong\n{shown}");
    }

    /// <summary>So many of a list, in a drawn order. With enough AGOPEC_SCENES it is the whole list.</summary>
    public static T[] Some<T>(IEnumerable<T> list, int count)
    {
        var all = list.ToArray();
        new Random(Scrambled(Setting("AGOPEC_SEED") ?? 1)).Shuffle(all);
        return [.. all.Take(count * (Setting("AGOPEC_SCENES") ?? 1))];
    }

    public static double Between(this Random dice, double low, double high) => low + (high - low) * dice.NextDouble();

    /// <summary>A number whose logarithm is evenly spread.</summary>
    public static double Scale(this Random dice, double low, double high) =>
        low * Math.Pow(high / low, dice.NextDouble());

    public static Complex InSquare(this Random dice, double low, double high) =>
        new(dice.Between(low, high), dice.Between(low, high));

    public static Complex Direction(this Random dice) => Complex.FromPolarCoordinates(1, dice.Between(0, Math.Tau));

    public static bool Chance(this Random dice, double chance) => dice.NextDouble() < chance;

    public static T OneOf<T>(this Random dice, params T[] choices) => choices[dice.Next(choices.Length)];

    /// <summary>Draws again and again until a value suits.</summary>
    public static T Until<T>(Func<T> draw, Func<T, bool> suits) =>
        Enumerable.Range(0, 100_000).Select(_ => draw()).First(suits);

    /// <summary>The first numbers of <see cref="Random"/> are alike for seeds that are close.</summary>
    private static int Scrambled(int scene) =>
        BitConverter.ToInt32(System.Security.Cryptography.SHA256.HashData(BitConverter.GetBytes(scene)));

    private static int? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text
            ? int.Parse(text, CultureInfo.InvariantCulture)
            : null;
}
