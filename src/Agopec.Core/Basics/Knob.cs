namespace Agopec.Core.Basics;

internal static class Knob
{
    public static double Get(string name, double otherwise) => Environment.GetEnvironmentVariable("K_" + name) is { } text ? double.Parse(text) : otherwise;
}
