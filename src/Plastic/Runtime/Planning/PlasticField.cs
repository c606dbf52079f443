using System.Diagnostics.CodeAnalysis;
using Plastic.Abstractions;
using Plastic.Model;
using Plastic.Plans;
using Plastic.Scopes;

namespace Plastic.Planning;

/// <summary>Turns a worker's calls on a field into entries of its plan.</summary>
internal sealed class PlasticField(PlasticClass owner, FieldPlan plan) : AttributeSet(owner.Planner), IPlasticField
{
    public FieldPlan Plan { get; } = plan;

    public IPlasticClass PlasticClass => owner;

    public string Name => Plan.Facts.Name;

    public string TypeName => Type.ToString();

    public string? GenericSignature =>
        Type.Parts().Any(part => part.IsParameter || (part.Kind == TypeKind.Named && part.Arguments.Length > 0))
            ? TypeName
            : null;

    public Modifiers Modifiers => ModifierFlags.Of(Plan.Facts.Flags);

    public bool IsClaimed => ClaimTag is not null;

    public object? ClaimTag { get; private set; }

    public bool IsRemoved => Plan.RemovedBy is not null;

    public bool CanIntercept => CannotInterceptReason is null;

    public string? CannotInterceptReason =>
        (Modifiers & (Modifiers.Public | Modifiers.Static)) == Modifiers.Public
            ? "The field is public, so any code may reach it."
            : HiddenWrite ?? Usage.HiddenRead;

    private bool IsPublic => (Modifiers & Modifiers.Public) != 0;

    private TypeRef Type => Plan.Facts.Type;

    private FieldUsage Usage =>
        Plan.IsIntroduced ? new FieldUsage(null, null) : Planner.Resolver.UsageOf(owner.Plan.Type, Plan.Facts);

    /// <summary>Why some write to the field could not be seen; null if all can.</summary>
    private string? HiddenWrite
    {
        get
        {
            if (Plan.Facts.IsStatic)
            {
                return "The field is static, and a conduit or injection belongs to an instance.";
            }

            if (Type.IsPointer)
            {
                return "The field is a pointer, which cannot be passed as a value of a generic type.";
            }

            if (owner.Plan.Type.HasFixedLayout)
            {
                return "The class has a [StructLayout], so its fields are also reached by their offsets.";
            }

            return Usage.HiddenWrite;
        }
    }

    public IPlasticField Claim(object tag)
    {
        owner.BeginChange();
        if (tag is null)
        {
            throw new ArgumentNullException(nameof(tag), $"{this} cannot be claimed with a null tag.");
        }

        if (IsClaimed)
        {
            throw Plan.Site.Invalid(
                Codes.ClaimedTwice,
                $"The field cannot be claimed by '{tag}': it is already claimed by '{ClaimTag}'.",
                "Take one of the two attributes off the field, or skip claimed fields."
            );
        }

        ClaimTag = tag;

        // A tag's text may differ from run to run, so it stays out of the fingerprint.
        Record(nameof(Claim), tag as string ?? tag.GetType().Name, "");
        return this;
    }

    public IPlasticField Inject(object value)
    {
        owner.BeginChange();
        if (value is null)
        {
            throw new ArgumentNullException(nameof(value), $"{owner.ClassName}.{Name} cannot be injected with null.");
        }

        RequireAssignable(value is StandInType ? typeof(Type) : value.GetType(), "The value");
        return Inject(nameof(Inject), InjectionKind.Constant, value);
    }

    public IPlasticField InjectComputed<T>(Func<IInstanceContext, T> compute)
    {
        ArgumentNullException.ThrowIfNull(compute);
        owner.BeginChange();

        // A value of a more general type may still fit; that is checked for each instance.
        if (!Type.IsOpen && !Planner.Resolver.IsSubtype(Type, Planner.Describe(typeof(T))))
        {
            RequireAssignable(typeof(T), "The computed value");
        }

        return Inject(
            nameof(InjectComputed),
            InjectionKind.Computed,
            new Func<IInstanceContext, object?>(context => FieldFilling.Compute(compute, context))
        );
    }

    public IPlasticField InjectFromInstanceContext() =>
        Inject(nameof(InjectFromInstanceContext), InjectionKind.FromContext, null);

    public IPlasticField SetConduit<T>(IFieldConduit<T> conduit) =>
        SetConduit(nameof(SetConduit), conduit, typeof(T), isComputed: false);

    public IPlasticField SetComputedConduit<T>(Func<IInstanceContext, IFieldConduit<T>> compute)
    {
        ArgumentNullException.ThrowIfNull(compute);
        var filling = new Func<IInstanceContext, object>(context => FieldFilling.Compute(compute, context));
        return SetConduit(nameof(SetComputedConduit), filling, typeof(T), isComputed: true);
    }

    public IPlasticField ReplaceReads(string methodName)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(methodName);
        BeginInterception(Plan.ReplacesReads || Plan.Injection is not null, CannotInterceptReason);
        Plan.Reader = new Replacement(methodName, Planner.Current.Id);
        return Record(nameof(ReplaceReads), methodName);
    }

    public IPlasticField ReplaceWrites(string methodName)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(methodName);
        BeginInterception(Plan.ReplacesWrites, CannotInterceptReason);
        Plan.Writer = new Replacement(methodName, Planner.Current.Id);
        return Record(nameof(ReplaceWrites), methodName);
    }

    public IPlasticField MakeReadOnly()
    {
        BeginInterception(Plan.ReplacesWrites && !Plan.IsReadOnly, HiddenWrite);
        Plan.IsReadOnly = true;
        return Record(nameof(MakeReadOnly));
    }

    public IPlasticField Remove()
    {
        owner.BeginChange();
        var othersDependOnIt = Plan.Facts.IsConstant || IsPublic || owner.Plan.Type.HasFixedLayout;
        if (othersDependOnIt)
        {
            throw Plan.Site.Invalid(
                Codes.CannotIntercept,
                "The field is public, a constant or part of a fixed layout, so other code depends on it.",
                "Remove only private fields."
            );
        }

        Plan.RemovedBy ??= Planner.Current.Id;
        return Record(nameof(Remove));
    }

    public IPlasticField CreateAccessors(PropertyAccess access, string? propertyName = null)
    {
        owner.BeginChange();
        return Record(nameof(CreateAccessors), $"{access} {FieldProperty.Add(owner, Plan, access, propertyName)}");
    }

    public IFieldHandle GetHandle()
    {
        Plan.HasHandle = true;
        return new FieldHandle(Planner, Plan, raw: false);
    }

    public IFieldHandle GetRawHandle()
    {
        Plan.HasRawHandle = true;
        return new FieldHandle(Planner, Plan, raw: true);
    }

    public override string ToString() => $"{owner.ClassName}.{Name}";

    protected override IEnumerable<AttributeFacts[]> Levels() =>
        Name == Plan.Facts.StorageName
            ? [Plan.Facts.Attributes]
            : owner
                .Finder.OverriddenProperties(Name)
                .Select(property => property.Attributes)
                .Prepend(Plan.Facts.Attributes);

    private PlasticField Inject(string verb, InjectionKind kind, object? value)
    {
        var isTaken = Plan.Injection is not null || Plan.ReplacesReads || Plan.Writer is not null;
        BeginInterception(isTaken, HiddenWrite);
        Plan.Injection = new Injection(kind, value is null ? null : owner.Plan.AddSlot($"{verb} {Plan.Key}", value));
        Plan.IsReadOnly = true;
        return Record(verb);
    }

    private PlasticField SetConduit(string verb, object conduit, Type valueType, bool isComputed)
    {
        ArgumentNullException.ThrowIfNull(conduit);
        var typed = valueType != typeof(object);
        if (typed && !Planner.Describe(valueType).Equals(Type))
        {
            throw Plan.Site.Argument(
                Codes.WrongType,
                $"The conduit carries {Planner.Describe(valueType)}, and the field is {Type}.",
                "Use a conduit of the field's type, or of object."
            );
        }

        if (typed)
        {
            RequireShared("The conduit's type");
        }

        BeginInterception(Plan.IsIntercepted, CannotInterceptReason);
        Plan.Conduit = new Conduit(owner.Plan.AddSlot($"{verb} {Plan.Key}", conduit), isComputed, typed);
        return Record(verb, typed ? TypeName : "object");
    }

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = Trimming.OnlyCompares)]
    private void RequireAssignable(Type actual, string what)
    {
        // By reflection, since the value's own class may be private to the worker or made at run time.
        var target = Type.Is("System.Nullable`1") && Nullable.GetUnderlyingType(actual) is null ? Type.Element : Type;
        var related = actual.GetInterfaces().Concat(Runtime.Values.Lineage(actual));
        if (related.Any(type => ReflectedTypes.Describe(type).Equals(target)))
        {
            RequireShared(what);
            return;
        }

        // The value may still fit by variance, which only the runtime can tell, and only for types that it has loaded.
        var runtimeCanTell = !Type.IsOpen && target.Arguments.Length > 0 && Planner.ReloadedPart(Type) is null;
        if (!runtimeCanTell || !Planner.TypeOf(target).IsAssignableFrom(actual))
        {
            throw Plan.Site.Argument(
                Codes.WrongType,
                $"{what} is a {ReflectedTypes.Describe(actual)}, and the field is {Type}.",
                Type.IsOpen
                    ? "For a field of a type parameter, compute an object for each instance."
                    : "Give a value of the field's type."
            );
        }
    }

    private void RequireShared(string what)
    {
        if (Planner.ReloadedPart(Type) is { } part)
        {
            throw Plan.Site.Argument(
                Codes.MixedTypes,
                $"{what} uses the host's {part.Self}. That type is declared in the transformed assembly "
                    + $"{part.Assembly}, whose copy of it is a different type.",
                "Move the type to an assembly that is shared and not transformed, or weave at build time."
            );
        }
    }

    /// <summary>Checks that the field can take one more interception, and notes who asks for it.</summary>
    private void BeginInterception(bool taken, string? obstacle)
    {
        owner.BeginChange();
        if (taken)
        {
            throw Plan.Site.Invalid(
                Codes.FieldTaken,
                $"The field already has {DescribeInterception()}, from worker '{Plan.Worker}'.",
                "A field takes one injection or conduit: claim fields, and skip claimed ones."
            );
        }

        if (obstacle is not null)
        {
            var skip = Planner.Current.IsLegacy ? "Have the worker skip" : "Check CanIntercept and skip";
            throw Plan.Site.Invalid(
                Codes.CannotIntercept,
                obstacle,
                $"{skip} the field, or change the class so that it only reads and assigns a private instance field."
            );
        }

        var isFirstInterception = !Plan.IsIntercepted && !Plan.IsIntroduced;
        if (isFirstInterception && IsVisibleOutside())
        {
            Planner.Warnings.Add(
                (Plan.Site with { Worker = Planner.Current.Id }).Problem(
                    Codes.VisibleField,
                    "Other assemblies can see the field, and their accesses are not intercepted.",
                    "Make it private, or transform those assemblies too."
                )
            );
        }

        Plan.Worker = Planner.Current.Id;
    }

    private string DescribeInterception() =>
        Plan switch
        {
            { Injection: not null } => "an injection",
            { Conduit: not null } => "a conduit",
            { IsReadOnly: true, Reader: null } => "read-only access",
            _ => "replaced access",
        };

    private bool IsVisibleOutside()
    {
        var isProtected = (Modifiers & (Modifiers.Protected | Modifiers.Private)) == Modifiers.Protected;
        var subclassesSeeIt = isProtected && !owner.Plan.Type.IsSealed;
        if (IsPublic || subclassesSeeIt)
        {
            return true;
        }

        return (Modifiers & (Modifiers.Internal | Modifiers.Protected)) != 0 && Usage.HasFriends;
    }

    private PlasticField Record(string verb, string detail = "", string? exact = null)
    {
        owner.Record(verb, Name, Plan.Key, detail, exact);
        return this;
    }
}
