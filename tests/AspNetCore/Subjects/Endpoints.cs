using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.SignalR;
using Microsoft.Extensions.Hosting;

namespace Subjects;

// Each of these answers with its own scope's ticket, and then with the tickets that advice got.

public class TicketsController(Ticket ticket, Probe singleton, Probe<int> generic) : ControllerBase
{
    [HttpGet("/controller")]
    public async Task<string[]> Get([FromServices] Rendezvous rendezvous)
    {
        var before = singleton.Ticket();
        await rendezvous.WaitForAll();
        var inTask = await Task.Run(singleton.Ticket);
        return [$"{ticket}", Own(), before, singleton.Ticket(), inTask, generic.Ticket(), Probe.StaticTicket()];
    }

    [GivesTicket]
    private string Own() => "not advised";
}

public class TicketsModel(Ticket ticket) : PageModel
{
    public JsonResult OnGet() => new(new[] { $"{ticket}", Own() });

    [GivesTicket]
    private string Own() => "not advised";
}

public class TicketsHub(Ticket ticket) : Hub
{
    public override Task OnConnectedAsync() => Clients.Caller.SendAsync("Connected", Tickets());

    public string[] Tickets() => [$"{ticket}", Own()];

    public async IAsyncEnumerable<string> Stream()
    {
        yield return $"{ticket}";
        await Task.Yield();
        yield return Own();
        await Task.Delay(1);
        yield return Own();
    }

    [GivesTicket]
    private string Own() => "not advised";
}

/// <summary>Holds requests until all of them have arrived, so that they are sure to overlap.</summary>
public sealed class Rendezvous(int count)
{
    private readonly TaskCompletionSource _all = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _awaited = count;

    public Task WaitForAll()
    {
        if (Interlocked.Decrement(ref _awaited) == 0)
        {
            _all.SetResult();
        }

        return _all.Task;
    }
}

/// <summary>A hosted service that notes which host its advice sees at each stage.</summary>
public sealed class Job(List<string> seen, Func<Task> work) : BackgroundService
{
    [Inject]
    public HostName Injected { get; } = null!;

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        seen.Add($"start {Host()} {Injected.Value}");
        return base.StartAsync(cancellationToken);
    }

    public override Task StopAsync(CancellationToken cancellationToken)
    {
        seen.Add($"stop {Host()}");
        return base.StopAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await Task.Delay(1, stoppingToken);
        seen.Add($"work {Host()}");
        await work();
    }

    [GivesHost]
    private string Host() => "not advised";
}
