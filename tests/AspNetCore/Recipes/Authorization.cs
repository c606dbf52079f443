using Microsoft.AspNetCore.Http;
using Plastic;

namespace Recipes;

[AttributeUsage(AttributeTargets.Method | AttributeTargets.Property)]
public sealed class RequireRoleAttribute(string role) : Attribute
{
    public string Role { get; } = role;
}

public sealed class RequireRoleTransformer : IPlasticClassTransformer
{
    public void Transform(IPlasticClass plasticClass)
    {
        foreach (var method in plasticClass.GetMethodsWithAttribute<RequireRoleAttribute>(includeAutoProperties: true))
        {
            method.AddAdvice(new RoleCheck(method.GetAttribute<RequireRoleAttribute>()!.Role));
        }
    }
}

public sealed class RoleCheck(string role) : IMethodAdvice
{
    public void Advise(IMethodInvocation invocation)
    {
        var user = invocation.InstanceContext.Get<IHttpContextAccessor>().HttpContext?.User;
        if (user?.IsInRole(role) != true)
        {
            throw new UnauthorizedAccessException($"This needs the role '{role}'.");
        }

        invocation.Proceed();
    }
}
