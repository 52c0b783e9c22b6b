using Agopec.Formats.Text;

namespace Agopec.Cli.Terminal;

/// <summary>Says once for each outage that a command is waiting.</summary>
internal sealed class OutageNote
{
    /// <summary>The most characters of a cause that are shown.</summary>
    private const int LongestCause = 80;

    public bool IsWaiting { get; private set; }

    public void Begin(Exception fault)
    {
        if (!IsWaiting)
            Messages.Note(
                $"waiting for an answer again: {InputFile.Excerpt(fault.GetBaseException().Message, LongestCause)}"
            );
        IsWaiting = true;
    }

    public void End() => IsWaiting = false;
}
