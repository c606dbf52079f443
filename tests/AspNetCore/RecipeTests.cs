using System.ComponentModel;
using System.Diagnostics;
using System.Security.Principal;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Plastic.Testing;
using Recipes;
using Subjects;

namespace Plastic.AspNetCore.Tests;

public sealed class RecipeTests : IDisposable
{
    private readonly SqliteConnection _database = new("Data Source=:memory:");
    private readonly RecordingLogger _log = new();
    private readonly ServiceProvider _services;
    private readonly Shop _shop = new();

    public RecipeTests()
    {
        _services = new ServiceCollection()
            .AddPlastic()
            .AddLogging(logging => logging.AddProvider(_log))
            .AddMemoryCache()
            .AddHttpContextAccessor()
            .AddScoped<RequestValues>()
            .AddScoped<Orders>()
            .AddDbContext<ShopContext>(options => options.UseSqlite(_database))
            .BuildServiceProvider();
    }

    public void Dispose()
    {
        _services.Dispose();
        _database.Dispose();
        _log.Dispose();
    }

    [Fact]
    public void The_page_shows_each_recipe_as_it_is_compiled()
    {
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "recipes.md"));
        var files = Directory.GetFiles(Path.Combine(Repository.Root, "tests", "AspNetCore", "Recipes"));
        var compiled = files.Select(file => File.ReadAllText(file).Split("namespace Recipes;")[1].Trim());

        var recipes = page[page.IndexOf("\n## ", StringComparison.Ordinal)..];
        var shown = Regex.Matches(recipes, "```csharp\n(.*?)\n```", RegexOptions.Singleline);

        Assert.Equal(compiled.Order(), shown.Select(block => block.Groups[1].Value).Order());
    }

    [Fact]
    public async Task Logging_reports_arguments_and_outcomes_when_the_work_ends()
    {
        using var inHost = _services.UseForAdvice();
        var payment = new TaskCompletionSource();

        Assert.Equal(7, _shop.Total);
        Assert.Throws<DivideByZeroException>(() => _shop.Divide(1, 0));
        Assert.Throws<FormatException>(() => _shop.Parse("many"));
        var checkout = _shop.Checkout(payment.Task);
        Assert.StartsWith("Information Calling Checkout", _log.Lines[^1]);
        payment.SetException(new TimeoutException());
        await Assert.ThrowsAsync<TimeoutException>(() => checkout);

        Assert.Equal(
            [
                "Information Calling get_Total()",
                "Information get_Total ended",
                "Information Calling Divide(1, 0)",
                "Error Divide ended DivideByZeroException",
                "Information Calling Parse(many)",
                "Error Parse ended FormatException",
                "Information Calling Checkout(System.Threading.Tasks.Task)",
                "Error Checkout ended TimeoutException",
            ],
            _log.Lines
        );
    }

    [Fact]
    public async Task Tracing_nests_activities_and_leaves_the_callers_alone()
    {
        using var inHost = _services.UseForAdvice();
        var stopped = new List<string>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Shop",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = activity =>
                stopped.Add($"{activity.OperationName} {activity.Status} in {activity.Parent?.OperationName}"),
        };
        ActivitySource.AddActivityListener(listener);
        var payment = new TaskCompletionSource();

        var checkout = _shop.Checkout(payment.Task);
        Assert.Null(Activity.Current);
        payment.SetResult();
        await checkout;
        await Assert.ThrowsAsync<TimeoutException>(() => _shop.Checkout(Task.FromException(new TimeoutException())));

        Assert.Equal(
            [
                "Subjects.Shop.Pack Ok in Subjects.Shop.Checkout",
                "Subjects.Shop.Checkout Ok in ",
                "Subjects.Shop.Checkout Error in ",
            ],
            stopped
        );
    }

    [Fact]
    public async Task Retry_calls_again_up_to_its_limit()
    {
        Assert.Equal(3, await new Shop().Fetch(failures: 2));
        await Assert.ThrowsAsync<TimeoutException>(() => _shop.Fetch(failures: 9));
        Assert.Equal(3, _shop.Calls);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => _shop.Fetch(0, new CancellationToken(true)));
    }

    [Fact]
    public async Task Caching_keys_on_all_arguments_but_the_token()
    {
        using var inHost = _services.UseForAdvice();
        using var cancellation = new CancellationTokenSource();

        Assert.Equal("tea 1, call 1", await _shop.Find("tea", 1));
        Assert.Equal("tea 2, call 2", await _shop.Find("tea", 2));
        Assert.Equal("tea 1, call 1", await _shop.Find("tea", 1, cancellation.Token));
    }

    [Fact]
    public async Task A_transaction_spans_nested_calls_and_rolls_back_on_failure()
    {
        await _database.OpenAsync();
        await InScope(scope => scope.GetRequiredService<ShopContext>().Database.EnsureCreatedAsync());

        await InScope(scope => scope.GetRequiredService<Orders>().AddAll("tea", "jam"));
        await Assert.ThrowsAsync<ArgumentException>(() =>
            InScope(scope => scope.GetRequiredService<Orders>().AddAll("coffee", ""))
        );

        await InScope(async scope =>
        {
            var lines = scope.GetRequiredService<ShopContext>().Lines.OrderBy(line => line.Id);
            Assert.Equal(["tea", "jam"], await lines.Select(line => line.Product).ToListAsync());
        });
    }

    [Fact]
    public async Task Authorization_guards_methods_and_properties()
    {
        using var inHost = _services.UseForAdvice();
        await Assert.ThrowsAsync<UnauthorizedAccessException>(_shop.Close);
        Assert.Throws<UnauthorizedAccessException>(() => _shop.Discount = 5);

        var admin = new GenericPrincipal(new GenericIdentity("ann"), ["admin"]);
        _services.GetRequiredService<IHttpContextAccessor>().HttpContext = new DefaultHttpContext { User = admin };

        await _shop.Close();
        _shop.Discount = 5;
        Assert.Equal(5, _shop.Discount);
    }

    [Fact]
    public void A_notifying_class_raises_the_event_for_real_changes()
    {
        var customer = new Customer();
        var changes = new List<(object? Sender, string? Name)>();
        ((INotifyPropertyChanged)customer).PropertyChanged += (sender, e) => changes.Add((sender, e.PropertyName));

        customer.Name = "Ann";
        customer.Name = "Ann";
        customer.Age++;
        new Customer().Age++;

        Assert.Equal([(customer, "Name"), (customer, "Age")], changes);
        Assert.Equal(1, customer.Age);
    }

    [Fact]
    public void A_notifying_subclass_raises_the_event_for_its_base_too()
    {
        var member = new Member();
        var changes = new List<string?>();
        ((INotifyPropertyChanged)member).PropertyChanged += (_, e) => changes.Add(e.PropertyName);

        member.Age++;
        member.Points++;

        Assert.Equal(["Age", "Points"], changes);
    }

    [Fact]
    public async Task A_per_request_field_of_a_singleton_starts_afresh_in_each_request()
    {
        var rendezvous = new Rendezvous(2);
        await using var site = await TestSite.Start(
            "east",
            services => services.AddScoped<RequestValues>(),
            app => app.MapGet("/{visits}", async (int visits) =>
                {
                    _shop.Visits += visits;
                    await rendezvous.WaitForAll();
                    return _shop.Visits;
                })
        );

        var answers = await Task.WhenAll(site.Client.GetStringAsync("/3"), site.Client.GetStringAsync("/4"));

        Assert.Equal(["3", "4"], answers);
    }

    private async Task InScope(Func<IServiceProvider, Task> work)
    {
        await using var scope = _services.CreateAsyncScope();
        using var inScope = scope.ServiceProvider.UseForAdvice();
        await work(scope.ServiceProvider);
    }

    private sealed class RecordingLogger : ILoggerProvider, ILogger
    {
        public List<string> Lines { get; } = [];

        public ILogger CreateLogger(string categoryName) =>
            categoryName == "Subjects.Shop" ? this : Microsoft.Extensions.Logging.Abstractions.NullLogger.Instance;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        ) => Lines.Add($"{logLevel} {formatter(state, exception)} {exception?.GetType().Name}".TrimEnd());

        public void Dispose() { }
    }
}
