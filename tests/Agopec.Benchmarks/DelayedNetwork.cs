using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Agopec.Benchmarks;

/// <summary>
/// Network namespaces whose packets this process carries from one to another, each after a delay. It needs root on
/// Linux, but no queueing discipline of the kernel's.
/// </summary>
internal sealed partial class DelayedNetwork(int hosts, TimeSpan delay) : IAsyncDisposable
{
    /// <summary>Linux's TUNSETIFF.</summary>
    private const uint AttachRequest = 0x400454ca;

    /// <summary>IFF_TUN and IFF_NO_PI: bare IP packets.</summary>
    private const short BarePackets = 0x1001;

    /// <summary>The size of an ifreq.</summary>
    private const int RequestBytes = 40;

    /// <summary>Where an ifreq has its flags.</summary>
    private const int FlagsOffset = 16;

    /// <summary>Where an IPv4 header has the last byte of its destination.</summary>
    private const int DestinationOffset = 19;

    private readonly List<FileStream> devices = [];
    private readonly BlockingCollection<(long SentAt, byte[] Packet)> underWay = [];

    public static string Address(int host) => $"10.78.0.{host + 1}";

    /// <summary>A command that runs on a host.</summary>
    public static string[] On(int host, params string[] command) => ["ip", "netns", "exec", Name(host), .. command];

    public async Task Start()
    {
        foreach (var host in Enumerable.Range(0, hosts))
        {
            var name = Name(host);
            await Ip($"netns add {name}");
            devices.Add(NewDevice(name));
            await Ip($"link set {name} netns {name}");
            await Ip($"-n {name} addr add {Address(host)}/24 dev {name}");
            await Ip($"-n {name} link set {name} up");
            await Ip($"-n {name} link set lo up");
        }

        devices.ForEach(device => new Thread(() => Collect(device)) { IsBackground = true }.Start());
        new Thread(Deliver) { IsBackground = true }.Start();
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var host in Enumerable.Range(0, devices.Count))
            await Ip($"netns del {Name(host)}");
    }

    private static string Name(int host) => $"ag{Environment.ProcessId}-{host}";

    private static Task<Child> Ip(string command) => Child.Run(["ip", .. command.Split(' ')]);

    private static FileStream NewDevice(string name)
    {
        var device = new FileStream(
            "/dev/net/tun",
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.ReadWrite,
            bufferSize: 0
        );
        var request = new byte[RequestBytes];
        Encoding.ASCII.GetBytes(name, request);
        BitConverter.TryWriteBytes(request.AsSpan(FlagsOffset), BarePackets);
        return Control(device.SafeFileHandle, AttachRequest, request) == 0 ? device : throw new Win32Exception();
    }

    [LibraryImport("libc", EntryPoint = "ioctl", SetLastError = true)]
    private static partial int Control(SafeFileHandle file, nuint request, [In, Out] byte[] argument);

    private void Collect(FileStream device)
    {
        var buffer = new byte[ushort.MaxValue];
        try
        {
            while (device.Read(buffer) is > 0 and var length)
                underWay.Add((Stopwatch.GetTimestamp(), buffer[..length]));
        }
        catch (IOException)
        {
            // Its namespace has been deleted.
        }
    }

    private void Deliver()
    {
        try
        {
            foreach (var (sentAt, packet) in underWay.GetConsumingEnumerable())
            {
                var left = delay - Stopwatch.GetElapsedTime(sentAt);
                if (left > TimeSpan.Zero)
                    Thread.Sleep(left);
                var version = packet[0] >> 4;
                if (version == 4)
                    devices.ElementAtOrDefault(packet[DestinationOffset] - 1)?.Write(packet);
            }
        }
        catch (IOException)
        {
            // The namespaces have been deleted.
        }
    }
}
