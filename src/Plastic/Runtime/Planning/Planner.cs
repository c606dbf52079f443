using Plastic.Abstractions;
using Plastic.Model;
using Plastic.Plans;
using Plastic.Runtime;

namespace Plastic.Planning;

/// <summary>Runs the workers, and holds what they share. Their calls change nothing but the plans.</summary>
internal sealed class Planner(BuilderSettings settings, TypeResolver resolver, IRuntimeTypes runtime)
{
    /// <summary>Stands as the caller while Plastic prepares a class itself.</summary>
    private static readonly Participant Engine = new("Plastic", [], null, null, typeof(Planner).Assembly);

    private readonly Dictionary<TypeFacts, PlasticClass> _classes = [];
    private readonly Dictionary<TypeFacts, MutableComponentModel> _models = [];
    private readonly List<StandInType> _standIns = [];

    public BuilderSettings Settings { get; } = settings;

    public TypeResolver Resolver { get; } = resolver;

    public IRuntimeTypes Runtime { get; } = runtime;

    /// <summary>Bases before subclasses.</summary>
    public List<ClassPlan> Plans { get; } = [];

    public List<TransformationProblem> Problems { get; } = [];

    public List<TransformationProblem> Warnings { get; } = [];

    public AttributeQueries AttributeQueries { get; } = new();

    /// <summary>False where nothing warns of attributes out of reach, so that no query is noted.</summary>
    public bool NotesQueries { get; init; } = true;

    /// <summary>Who is making the calls.</summary>
    public Participant Current { get; set; } = Engine;

    public bool IsLoaded { get; private set; }

    /// <summary>The workers' calls, class by class, in the order made.</summary>
    public List<PlanEntry> Entries =>
        [.. Plans.SelectMany(plan => plan.Calls.Select(call => new PlanEntry(plan.Name, call)))];

    private ContextDefaults Defaults => field ??= new ContextDefaults(Settings.Services, Settings.InstantiatorHooks);

    public ClassPlan? PlanOf(TypeFacts type) => _classes.GetValueOrDefault(type)?.Plan;

    /// <summary>Shows each class to each worker, bases before subclasses.</summary>
    public void Run(List<TypeFacts> selected)
    {
        var participants = WorkerOrder.Sort(Settings.Participants);
        foreach (var participant in participants)
        {
            Runtime.Use(participant.Assembly);
        }

        Runtime.Use(Engine.Assembly);
        var waiting = new HashSet<TypeFacts>(selected);
        foreach (var type in selected)
        {
            foreach (var next in AncestorsOf(type).Prepend(type).Reverse())
            {
                if (waiting.Remove(next))
                {
                    Transform(next, participants);
                }
            }
        }
    }

    /// <summary>Starts the plan of a class.</summary>
    public PlasticClass Begin(TypeFacts type)
    {
        var transformedBase = AncestorsOf(type)
            .Select(_classes.GetValueOrDefault)
            .OfType<PlasticClass>()
            .FirstOrDefault();
        var plan = new ClassPlan(type, Resolver.MembersOf(type), transformedBase?.Plan);
        var subject = new PlasticClass(this, plan, transformedBase);
        _classes[type] = subject;
        Resolver.IntroducedInterfaces[type] = plan.Interfaces;
        Plans.Add(plan);
        return subject;
    }

    /// <summary>Runs a participant's work on a class. An exception becomes a problem, and planning goes on.</summary>
    public void Attempt(Participant participant, PlasticClass subject, Action work)
    {
        Current = participant;
        try
        {
            work();
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            var site = subject.Plan.Site with { Worker = participant.Id };
            Problems.Add(
                site.Explain(e, Codes.WorkerThrew, "The worker", "Its stack trace is in the problem's exception.")
            );
        }
    }

    /// <summary>Ends the plan of a class.</summary>
    public void Finish(PlasticClass subject)
    {
        subject.Lock();
        Problems.AddRange(FieldReplacements.Resolve(subject));
    }

    /// <summary>What the woven code of one assembly needs of the plans: their slots and models.</summary>
    public Dictionary<string, ClassRuntime> Bind(string assembly, bool isFormat1 = false)
    {
        var bound = new Dictionary<string, ClassRuntime>();
        foreach (var plan in Plans)
        {
            if (plan.Type.Assembly == assembly)
            {
                var model = _models.GetValueOrDefault(plan.Type);
                bound[plan.Type.Name] = new ClassRuntime(plan.Name, plan.Slots, model, Defaults)
                {
                    CreateResources = Settings.Host.CreateResources,
                    ReadsResourcesField = isFormat1 || plan.ExposesResourcesField,
                    AutoPropertyAttributes = _classes[plan.Type].Accessors.OptedIn,
                };
            }
        }

        return bound;
    }

    /// <summary>From now on handles and stand-ins work.</summary>
    public void MarkLoaded()
    {
        IsLoaded = true;
        foreach (var standIn in _standIns)
        {
            standIn.Bind();
        }
    }

    /// <summary>The loaded type, or a stand-in if a part of it is still to be transformed.</summary>
    public Type TypeOf(TypeRef type)
    {
        if (IsLoaded || ReloadedPart(type) is null)
        {
            return Load(type);
        }

        var standIn = Runtime.StandIn(type, () => IsLoaded ? Load(type) : null);
        _standIns.Add(standIn);
        return standIn;
    }

    /// <summary>The part of a type that is declared in an assembly that is transformed at load time.</summary>
    public TypeFacts? ReloadedPart(TypeRef type) =>
        type.Parts()
            .Where(part => part.Kind == TypeKind.Named)
            .Select(Resolver.Require)
            .FirstOrDefault(facts => Runtime.IsReloaded(facts.Assembly));

    /// <summary>Describes a type that a worker has named, and notes the assemblies that it comes from.</summary>
    public TypeRef Describe(Type type)
    {
        foreach (var assembly in ReflectedTypes.AssembliesOf(type))
        {
            Runtime.Use(assembly);
        }

        return ReflectedTypes.Describe(type);
    }

    private Type Load(TypeRef type) => ReflectedTypes.Build(type, named => Runtime.Load(Resolver.Require(named)));

    /// <summary>The base classes, nearest first.</summary>
    private IEnumerable<TypeFacts> AncestorsOf(TypeFacts type) =>
        Resolver.Lineage(type.Self).Skip(1).Select(Resolver.Require);

    private void Transform(TypeFacts type, List<Participant> participants)
    {
        var subject = Begin(type);
        TransformationSupport? support = null;
        if (participants.Exists(participant => participant.WorksOn(type)))
        {
            Attempt(Engine, subject, () => support = new TransformationSupport(subject, CreateModel(subject)));
        }

        foreach (var participant in participants)
        {
            if (participant.Transformer is { } transform)
            {
                Attempt(participant, subject, () => transform(subject));
            }
            else if (support is not null && participant.WorksOn(type))
            {
                Attempt(participant, subject, () => participant.Worker!.Transform(subject, support, support.Model));
            }
        }

        support?.Model.MakeReadOnly();
        Finish(subject);
    }

    private MutableComponentModel CreateModel(PlasticClass subject)
    {
        var logger = Settings.Logging.CreateLogger(subject.ClassName);
        var parent = ParentModelOf(subject);
        var model = Settings.Host.CreateModel?.Invoke(subject.ClassName, logger, parent)
            ?? new MutableComponentModel(subject.ClassName, logger, parent);
        _models[subject.Plan.Type] = model;
        return model;
    }

    private IComponentModel? ParentModelOf(PlasticClass subject)
    {
        foreach (var ancestor in AncestorsOf(subject.Plan.Type))
        {
            if (_models.TryGetValue(ancestor, out var planned))
            {
                return planned;
            }

            // A base that an earlier build made a component has its model in its own assembly.
            var isWovenElsewhere =
                !_classes.ContainsKey(ancestor)
                && !Runtime.IsReloaded(ancestor.Assembly)
                && ComponentShape.ResourcesFieldOf(subject, ancestor.Self) is not null;
            if (isWovenElsewhere && WovenAssemblies.Find(Runtime.Load(ancestor))?.Model is { } loaded)
            {
                return loaded;
            }
        }

        return null;
    }
}
