namespace Agopec.Cli.Terminal;

internal static class ExitCode
{
    /// <summary>The exit code of success.</summary>
    public const int Done = 0;

    /// <summary>The exit code of a failed check, or of a fault that is not in the input.</summary>
    public const int Failed = 1;

    /// <summary>The exit code of input that was refused.</summary>
    public const int BadInput = 2;

    /// <summary>The exit code after Ctrl-C.</summary>
    public const int Interrupted = 130;
}

/// <summary>What the program says on standard error. Standard output holds only results.</summary>
internal static class Messages
{
    /// <summary>The escape sequence that returns to the start of a terminal's line and clears it.</summary>
    public const string ClearLine = "\r\e[K";

    /// <summary>Whether a line of progress stands on the terminal, which a message must clear first.</summary>
    public static bool HasLiveLine { get; set; }

    public static void Note(string text) => Console.Error.WriteLine((HasLiveLine ? ClearLine : "") + Plain(text));

    public static void Warn(string text) => Note($"warning: {text}");

    public static int Fail(int code, string text)
    {
        Note($"agopec: {text}");
        return code;
    }

    /// <summary>Text from a file could otherwise send commands to the terminal.</summary>
    private static string Plain(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
