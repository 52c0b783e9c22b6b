using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using Fractions;

namespace Agopec.Formats.Text;

/// <summary>The exact values of the numbers in a text, found again by the doubles that they were read as.</summary>
internal sealed partial class ExactNumbers(string text)
{
    /// <summary>
    /// The limit on a number's digits and on its exponent, which bounds the cost of exact arithmetic.
    /// </summary>
    private const int MostDigits = 1000;

    /// <summary>A decimal of up to this many significant digits comes back from its double unchanged.</summary>
    private const int FaithfulDigits = 15;

    private readonly ILookup<double, string> spellings = Unsigned
        .Matches(text)
        .Select(number => number.Value)
        .Distinct()
        .ToLookup(number => double.Parse(number, CultureInfo.InvariantCulture));

    /// <summary>Whether a number was asked for that is not in the text, and that a double may have rounded.</summary>
    public bool HasRounded { get; private set; }

    [GeneratedRegex(@"(?<whole>[0-9]+|(?=\.[0-9]))(?:\.(?<decimals>[0-9]*))?(?:[eE](?<exponent>[+-]?[0-9]+))?")]
    private static partial Regex Unsigned { get; }

    /// <summary>The value of a plainly written number.</summary>
    public static Fraction Parse(string digits)
    {
        var parts = Unsigned.Match(digits).Groups;
        var decimals = parts["decimals"].Value;
        var exponent = parts["exponent"].Success
            ? double.Parse(parts["exponent"].Value, CultureInfo.InvariantCulture)
            : 0;
        Limits.Require(Math.Max(digits.Length, Math.Abs(exponent)), MostDigits, "digits in a number");

        var significand = BigInteger.Parse(parts["whole"].Value + decimals, CultureInfo.InvariantCulture);
        var size = significand * Fraction.Pow(10, (int)exponent - decimals.Length);
        return digits.TrimStart().StartsWith('-') ? -size : size;
    }

    /// <summary>
    /// The number in the text that was read as this double, or else the shortest decimal that would be.
    /// </summary>
    /// <exception cref="InputException">Two different numbers in the text were read as it.</exception>
    public Fraction Of(double value)
    {
        var size = Math.Abs(value);
        var written = spellings[size].Select(Parse).Distinct().ToList();
        if (written.Count > 1)
            throw new InputException(
                $"{string.Join(" and ", spellings[size].Take(2))} differ too little to be told apart; write them alike"
            );

        var rounded = size.ToString($"G{FaithfulDigits}", CultureInfo.InvariantCulture);
        HasRounded |= written.Count == 0 && double.Parse(rounded, CultureInfo.InvariantCulture) != size;
        var exact = written.Count == 1 ? written[0] : Parse(size.ToString(CultureInfo.InvariantCulture));
        return value < 0 ? -exact : exact;
    }
}
