using Plastic;
using Plastic.Abstractions;
using Shop.Contracts;

namespace Shop;

/// <summary>A web framework in miniature: it transforms the pages, loads them and takes them through requests.</summary>
public sealed class Site : IDisposable
{
    private readonly Sessions _sessions = new();
    private readonly Journal _journal;
    private readonly TextWriter _output;

    /// <summary>Transforms the pages' compiled assembly with the module's workers. All that happens later is written to <paramref name="output"/>.</summary>
    public Site(IPlasticModule module, TextWriter output)
    {
        _output = output;
        _journal = new Journal(output);
        Manager = PlasticManager
            .CreateBuilder()
            .AddAssembly(Path.Combine(AppContext.BaseDirectory, "Shop.Components.dll"))
            .AddModule(module)
            .UseLoggerFactory(_journal)
            .Create();
    }

    /// <summary>The transformed pages.</summary>
    public PlasticManager Manager { get; }

    /// <summary>Makes the one instance of a page. All pages have the same id, so they share a shopper's cart.</summary>
    public IComponentInstance Load(string name)
    {
        var page = Manager
            .GetClassInstantiator<IComponentInstance>($"Shop.Components.{name}")
            .With<IJournal>(_journal)
            .With<ICatalog>(new Catalog(_journal))
            .With<IPersistentFieldStore>(_sessions)
            .With(new ComponentId("shop"))
            .NewInstance();
        page.ContainingPageDidLoad();

        var model = page.ComponentResources.ComponentModel;
        _output.WriteLine(
            $"{name}: access {model.GetMeta("access")}, persists {string.Join(" and ", model.PersistentFieldNames)}, {(model.HandlesEvent("pay") ? "takes" : "takes no")} payment"
        );
        return page;
    }

    /// <summary>Fills the page's properties from a form, sends it the event and shows it.</summary>
    public void Request(
        string shopper,
        IComponentInstance page,
        ComponentEvent componentEvent,
        params (string Name, string Value)[] form
    )
    {
        _output.WriteLine(
            $"Shopper {shopper} sends {componentEvent.EventType}({string.Join(", ", componentEvent.Context)}) to {page.GetType().Name}"
        );
        _sessions.Shopper = shopper;
        page.RestoreStateBeforePageAttach();
        page.ContainingPageDidAttach();
        try
        {
            foreach (var (name, value) in form)
            {
                Call(page, "Set" + name, value);
            }

            _journal.Note(
                page.DispatchComponentEvent(componentEvent)
                    ? $"{componentEvent.MethodDescription} answered: {componentEvent.Result ?? "nothing"}"
                    : "no handler"
            );
            _journal.Note(
                $"page: {Call(page, "GetMessage")} | {Call(page, "GetItemCount")} items | total {Call(page, "GetTotal")}"
            );
        }
        catch (InvalidOperationException refusal)
        {
            _journal.Note($"error page: {refusal.Message}");
        }
        finally
        {
            page.PostRenderCleanup();
            page.ContainingPageDidDetach();
        }
    }

    /// <inheritdoc />
    public void Dispose()
    {
        Manager.Dispose();
        _journal.Dispose();
    }

    // Templates and forms reach a page's members by name.
    private static object? Call(IComponentInstance page, string method, params object[] arguments) =>
        (page.GetType().GetMethod(method) ?? throw new MissingMethodException(page.GetType().Name, method)).Invoke(
            page,
            arguments
        );
}
