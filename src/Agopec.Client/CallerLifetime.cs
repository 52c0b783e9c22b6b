using Microsoft.Extensions.Hosting;

namespace Agopec.Client;

/// <summary>Keeps a host from taking over Ctrl-C and SIGTERM, which belong to the program that owns it.</summary>
internal sealed class CallerLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
