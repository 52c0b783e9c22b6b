using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace Agopec.Silo.Hosting;

/// <summary>
/// A port that is held for a silo. Orleans binds with address reuse, so on Linux two silos could bind one port with no
/// error.
/// </summary>
internal sealed class ReservedPort(int number, IDisposable hold) : IDisposable
{
    public int Number => number;

    /// <summary>A port that the system picks. A socket stays bound to it, so that it is not picked again.</summary>
    public static ReservedPort Free(IPAddress address)
    {
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            // Windows lets the silo share the port only if reuse was set before this bind. Linux would then pick ports
            // that others hold.
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, !OperatingSystem.IsLinux());
            socket.Bind(new IPEndPoint(address, 0));
            if (OperatingSystem.IsLinux())
                socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
            return new(((IPEndPoint)socket.LocalEndPoint!).Port, socket);
        }
        catch (SocketException fault)
        {
            socket.Dispose();
            throw new ClusterUnavailableException($"the silo cannot listen on {address}: {fault.Message}");
        }
    }

    /// <summary>A given port, held by a lock on a file.</summary>
    /// <exception cref="InputException">It is in use.</exception>
    public static ReservedPort Given(IPAddress address, int port)
    {
        var taken = new InputException(
            $"the port {port} on {address} is in use; choose another, or auto, with --port and --gateway-port"
        );
        var listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        if (listeners.Contains(new(address, port)))
            throw taken;

        var name = $"agopec-{StudyName.Digest($"{Environment.UserName} {address} {port}")}.lock";
        var path = Path.Combine(Path.GetTempPath(), name);
        try
        {
            return new(
                port,
                new FileStream(
                    path,
                    FileMode.OpenOrCreate,
                    FileAccess.ReadWrite,
                    FileShare.None,
                    1,
                    FileOptions.DeleteOnClose
                )
            );
        }
        catch (IOException)
        {
            throw taken;
        }
    }

    public void Dispose() => hold.Dispose();
}
