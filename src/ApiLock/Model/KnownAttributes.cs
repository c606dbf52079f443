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
/// <remarks>
/// A baseline lists a library's internal copy of an attribute unless the effect is Unknown or None. So giving a real
/// attribute any other effect changes what earlier formats hold.
/// </remarks>
internal static class KnownAttributes
{
    public const string Analysis = "System.Diagnostics.CodeAnalysis.";
    public const string Compiler = "System.Runtime.CompilerServices.";
    public const string Interop = "System.Runtime.InteropServices.";
    public const string Versioning = "System.Runtime.Versioning.";

    public const string Optional = Interop + "Optional";
    public const string Priority = Compiler + "OverloadResolutionPriority";
    public const string TupleNames = Compiler + "TupleElementNames";

    // The attributes below do not exist. Baselines use them to say what a C# declaration cannot.

    /// <summary>
    /// Names the receiver of the extension property or static extension member behind a static method.
    /// </summary>
    public const string Extends = "Extends";

    /// <summary>Says which kind of extension member that is.</summary>
    public const string ExtensionKind = "ExtensionKind";

    /// <summary>Marks a plain method that has the name of an operator.</summary>
    public const string NotAnOperator = "NotAnOperator";

    /// <summary>Marks a property with parameters that is not its type's default member, and so no indexer.</summary>
    public const string NotDefault = "NotDefault";

    /// <summary>Gives the tuple names in one of a declaration's interfaces or constraints.</summary>
    public const string TupleNamesOf = "TupleNamesOf";

    /// <summary>Stands for the arguments of an attribute that cannot be decoded without a missing assembly.</summary>
    public const string UncheckedArguments = "Unchecked";

    private static readonly Dictionary<string, AttributeEffect> Effects = ListEffects();

    public static AttributeEffect EffectOf(string name) => Effects.GetValueOrDefault(name);

    private static Dictionary<string, AttributeEffect> ListEffects()
    {
        var effects = new Dictionary<string, AttributeEffect>();

        void Add(AttributeEffect effect, string prefix, string names)
        {
            foreach (var name in names.Split(' '))
            {
                effects.Add(prefix + name, effect);
            }
        }

        var effect = AttributeEffect.Promise;
        Add(effect, Analysis, "AllowNull NotNull NotNullWhen NotNullIfNotNull MemberNotNull MemberNotNullWhen");
        Add(effect, Analysis, "DoesNotReturn DoesNotReturnIf SetsRequiredMembers");
        Add(effect, Compiler, "ScopedRef ParamCollection CollectionBuilder DecimalConstant DateTimeConstant");
        Add(effect, "", $"System.Serializable {Optional} {TupleNames} {Extends} {ExtensionKind} {TupleNamesOf}");

        effect = AttributeEffect.Demand;
        Add(effect, Analysis, "DisallowNull MaybeNull MaybeNullWhen UnscopedRef Experimental ConstantExpected");
        Add(effect, Versioning, "RequiresPreviewFeatures SupportedOSPlatform UnsupportedOSPlatform");
        Add(effect, Versioning, "ObsoletedOSPlatform");

        effect = AttributeEffect.Advice;
        Add(effect, Analysis, "RequiresUnreferencedCode RequiresDynamicCode RequiresAssemblyFiles");
        Add(effect, Analysis, "DynamicallyAccessedMembers");

        effect = AttributeEffect.Behaviour;
        Add(effect, Compiler, "CallerMemberName CallerFilePath CallerLineNumber CallerArgumentExpression");
        Add(effect, Compiler, "InterpolatedStringHandler InterpolatedStringHandlerArgument");
        Add(effect, Compiler, "InlineArray FixedBuffer IndexerName");
        Add(effect, Interop, "StructLayout FieldOffset MarshalAs ComImport PreserveSig In Out");
        Add(effect, "System.", "Flags ThreadStatic NonSerialized Diagnostics.Conditional");
        Add(effect, "", $"{Priority} {NotAnOperator} {NotDefault}");

        effect = AttributeEffect.None;
        Add(effect, Analysis, "ExcludeFromCodeCoverage SuppressMessage UnconditionalSuppressMessage");
        Add(effect, Analysis, "StringSyntax DynamicDependency FeatureSwitchDefinition FeatureGuard");
        Add(effect, Compiler, "SkipLocalsInit TypeForwardedFrom PreserveBaseOverrides ModuleInitializer");
        Add(effect, Compiler, "InternalsVisibleTo AsyncIteratorStateMachine EnumeratorCancellation");
        Add(effect, Compiler, "CompilerLoweringPreserve");
        Add(effect, Versioning, "TargetFramework TargetPlatform");
        Add(effect, "System.Diagnostics.", "DebuggerDisplay DebuggerBrowsable DebuggerTypeProxy DebuggerHidden");
        Add(effect, "System.Diagnostics.", "DebuggerStepperBoundary DebuggerDisableUserUnhandledExceptions");
        Add(effect, "System.Diagnostics.", "StackTraceHidden Contracts.Pure");
        Add(effect, "System.", "CLSCompliant ComponentModel.Description Security.SecuritySafeCritical");
        Add(effect, "System.", "Reflection.AssemblyMetadata Resources.NeutralResourcesLanguage");
        return effects;
    }
}
