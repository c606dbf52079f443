namespace Plastic.Tool.Api.Model;

/// <summary>What an attribute means to the code that uses its target.</summary>
internal enum AttributeEffect
{
    /// <summary>Some framework may read it, so any change may change behaviour.</summary>
    Unknown,

    /// <summary>It is for debuggers, documentation or the library's own analysis.</summary>
    None,

    /// <summary>It warns only those who trim or compile ahead of time, about something that was already so.</summary>
    Advice,

    /// <summary>Callers can rely on it: it may come, but not go.</summary>
    Promise,

    /// <summary>Callers have to cope with it: it may go, but not come.</summary>
    Demand,

    /// <summary>It changes what callers compile to, or what they observe.</summary>
    Behaviour,
}

/// <summary>The attributes whose meaning the lock knows, by full name without the suffix.</summary>
internal static class KnownAttributes
{
    /// <summary>Stands on the static method behind a property or a static member of an extension block, and names the receiver.</summary>
    public const string Extends = "Extends";

    public const string Analysis = "System.Diagnostics.CodeAnalysis.";

    public const string Compiler = "System.Runtime.CompilerServices.";

    private static readonly Dictionary<string, AttributeEffect> Effects = new([
        .. All(
            AttributeEffect.Promise,
            Analysis,
            "AllowNull NotNull NotNullWhen NotNullIfNotNull MemberNotNull MemberNotNullWhen DoesNotReturn DoesNotReturnIf SetsRequiredMembers"
        ),
        .. All(
            AttributeEffect.Promise,
            Compiler,
            "ScopedRef ParamCollection CollectionBuilder DecimalConstant DateTimeConstant TupleElementNames"
        ),
        .. All(AttributeEffect.Promise, "", $"System.Serializable System.Runtime.InteropServices.Optional {Extends}"),
        .. All(
            AttributeEffect.Demand,
            Analysis,
            "DisallowNull MaybeNull MaybeNullWhen UnscopedRef Experimental ConstantExpected"
        ),
        .. All(
            AttributeEffect.Advice,
            Analysis,
            "RequiresUnreferencedCode RequiresDynamicCode RequiresAssemblyFiles DynamicallyAccessedMembers"
        ),
        .. All(
            AttributeEffect.Demand,
            "System.Runtime.Versioning.",
            "RequiresPreviewFeatures SupportedOSPlatform UnsupportedOSPlatform ObsoletedOSPlatform"
        ),
        .. All(
            AttributeEffect.Behaviour,
            Compiler,
            "CallerMemberName CallerFilePath CallerLineNumber CallerArgumentExpression OverloadResolutionPriority"
        ),
        .. All(
            AttributeEffect.Behaviour,
            Compiler,
            "InterpolatedStringHandler InterpolatedStringHandlerArgument InlineArray FixedBuffer IndexerName"
        ),
        .. All(AttributeEffect.Behaviour, "System.", "Flags ThreadStatic Diagnostics.Conditional"),
        .. All(
            AttributeEffect.None,
            Analysis,
            "ExcludeFromCodeCoverage SuppressMessage UnconditionalSuppressMessage StringSyntax DynamicDependency"
        ),
        .. All(
            AttributeEffect.None,
            Compiler,
            "SkipLocalsInit TypeForwardedFrom PreserveBaseOverrides ModuleInitializer"
        ),
        .. All(
            AttributeEffect.None,
            "System.Diagnostics.",
            "DebuggerDisplay DebuggerBrowsable DebuggerTypeProxy DebuggerHidden DebuggerStepperBoundary"
        ),
        .. All(
            AttributeEffect.None,
            "System.Diagnostics.",
            "DebuggerDisableUserUnhandledExceptions StackTraceHidden Contracts.Pure"
        ),
        .. All(
            AttributeEffect.None,
            "System.",
            "CLSCompliant ComponentModel.Description Security.SecuritySafeCritical"
        ),
    ]);

    public static AttributeEffect EffectOf(string name) => Effects.GetValueOrDefault(name);

    private static IEnumerable<KeyValuePair<string, AttributeEffect>> All(
        AttributeEffect effect,
        string prefix,
        string names
    ) => names.Split(' ').Select(name => KeyValuePair.Create(prefix + name, effect));
}
