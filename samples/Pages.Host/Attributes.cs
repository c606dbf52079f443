namespace Pages.Host;

/// <summary>The method runs before the component's body. If it returns false, the body is skipped.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class BeginRenderAttribute : Attribute;

/// <summary>The method runs after the component's body. If it returns false, the component renders again.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class AfterRenderAttribute : Attribute;

/// <summary>The field reads the binding of its name, if the component has one.</summary>
[AttributeUsage(AttributeTargets.Field)]
public sealed class ParameterAttribute : Attribute;

/// <summary>The field holds a component of its type, which renders around this one.</summary>
[AttributeUsage(AttributeTargets.Field)]
public sealed class MixinAttribute : Attribute;
