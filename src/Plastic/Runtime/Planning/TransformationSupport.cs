using Plastic.Abstractions;
using Plastic.Extensibility;
using Plastic.Model;

namespace Plastic.Planning;

/// <summary>One class as a component.</summary>
internal sealed class TransformationSupport : ITransformationSupport, IAdapterSupport
{
    private readonly PlasticClass _subject;
    private readonly ComponentShape _shape;
    private Dispatcher? _dispatcher;

    public TransformationSupport(PlasticClass subject, MutableComponentModel model)
    {
        _subject = subject;
        Model = model;
        _shape = ComponentShape.Apply(subject);
    }

    public MutableComponentModel Model { get; }

    /// <summary>
    /// A base that the current worker is not offered does not count, since that worker gave it nothing.
    /// </summary>
    public bool IsRootTransformation
    {
        get
        {
            var planner = _subject.Planner;
            if (_shape.IsRoot || planner.Current.Worker is not IWorkerAdapter { SeesNestedClasses: false })
            {
                return _shape.IsRoot;
            }

            var bases = planner.Resolver.Lineage(_subject.Plan.Type.Self).Skip(1);
            var components = bases.Where(type => ComponentShape.ResourcesFieldOf(_subject, type) is not null);
            return !components.Any(type => planner.Current.WorksOn(planner.Resolver.Require(type)));
        }
    }

    public string ResourcesFieldName
    {
        get
        {
            _shape.ExposeResourcesField();
            return _shape.ResourcesField.Field.Name;
        }
    }

    public Type ToClass(string typeName) => _subject.Planner.TypeOf(_subject.Finder.Type(typeName, _subject.Plan.Site));

    public void AddEventHandler(
        string eventType,
        int minContextValues,
        string description,
        Action<IComponentInstance, IComponentEvent> handler
    )
    {
        ArgumentNullException.ThrowIfNull(description);
        ArgumentNullException.ThrowIfNull(handler);
        ArgumentOutOfRangeException.ThrowIfNegative(minContextValues);
        _subject.BeginChange();
        Model.AddEventHandler(eventType);
        var dispatch = (PlasticMethod)
            _subject.IntroduceMethod(
                new MethodDescription(
                    "bool",
                    nameof(IComponentInstance.DispatchComponentEvent),
                    typeof(IComponentEvent).FullName!
                )
            );

        // One advice holds all the class's handlers: as separate layers, the last added would run first.
        if (_dispatcher is null)
        {
            _dispatcher = new Dispatcher();
            dispatch.AddAdvice(_dispatcher);
        }

        _dispatcher.Handlers.Add(new EventHandler(eventType, minContextValues, description, handler));
        _subject.Record(nameof(AddEventHandler), dispatch.Facts.ShortText, "", $"{eventType}: {description}", "");
    }

    public string? FindMethodName(MethodDescription description)
    {
        ArgumentNullException.ThrowIfNull(description);
        var finder = _subject.Finder;
        var site = _subject.Plan.Site;
        var name = description.MethodName;
        if (
            _subject.FindMethod(description) is not null
            || finder.Match(finder.InheritedMethods(name), description, site) is not null
        )
        {
            return name;
        }

        var interfaces = _subject.Planner.Resolver.InterfacesOf(_subject.Plan.Type.Self);
        var candidates = interfaces.SelectMany(finder.DeclaredMethods).Where(found => !found.Method.IsStatic);
        if (finder.Match(candidates, description, site) is not { } required)
        {
            return null;
        }

        return InterfaceIntroduction.FindExplicit(_subject, required) is { IsListed: true } own ? own.Facts.Name : name;
    }

    public bool IsExtern(IPlasticMethod method) => method is PlasticMethod { Facts.Obstacle: MethodFacts.Extern };

    public void MarkLoadedEarly()
    {
        _subject.BeginChange();
        _shape.MarkLoadedEarly();
    }

    public void Warn(string code, string member, string cause, string remedy) =>
        Report(_subject.Planner.Warnings, code, member, cause, remedy);

    public void Refuse(string code, string member, string cause, string remedy) =>
        Report(_subject.Planner.Problems, code, member, cause, remedy);

    private void Report(List<TransformationProblem> problems, string code, string member, string cause, string remedy)
    {
        _subject.BeginChange();
        var site = _subject.Plan.Site with { Member = member, Worker = _subject.Planner.Current.Id };
        var problem = site.Problem(code, cause, remedy);
        if (!problems.Exists(earlier => earlier.Code == code && earlier.Message == problem.Message))
        {
            problems.Add(problem);
        }
    }

    private sealed record EventHandler(
        string EventType,
        int MinContextValues,
        string Description,
        Action<IComponentInstance, IComponentEvent> Handle
    );

    [System.Diagnostics.StackTraceHidden]
    private sealed class Dispatcher : IMethodAdvice
    {
        public List<EventHandler> Handlers { get; } = [];

        public void Advise(IMethodInvocation invocation)
        {
            invocation.Proceed();
            var componentEvent = invocation.GetParameter<IComponentEvent>(0);
            foreach (var handler in Handlers)
            {
                if (
                    !componentEvent.IsAborted && componentEvent.Matches(handler.EventType, "", handler.MinContextValues)
                )
                {
                    componentEvent.SetMethodDescription(handler.Description);
                    handler.Handle((IComponentInstance)invocation.Instance!, componentEvent);
                    invocation.SetReturnValue(true);
                }
            }
        }
    }
}
