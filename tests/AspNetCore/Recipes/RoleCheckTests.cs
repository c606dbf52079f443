using System.Security.Principal;
using Microsoft.AspNetCore.Http;
using Moq;
using Plastic;

namespace Recipes;

public class RoleCheckTests
{
    [Fact]
    public void Only_a_user_in_the_role_reaches_the_method()
    {
        var request = new DefaultHttpContext { User = new GenericPrincipal(new GenericIdentity("ann"), ["clerk"]) };
        var accessor = Mock.Of<IHttpContextAccessor>(mock => mock.HttpContext == request);
        var call = new Mock<IMethodInvocation>();
        call.Setup(mock => mock.InstanceContext.Get<IHttpContextAccessor>()).Returns(accessor);

        Assert.Throws<UnauthorizedAccessException>(() => new RoleCheck("admin").Advise(call.Object));
        call.Verify(mock => mock.Proceed(), Times.Never);

        new RoleCheck("clerk").Advise(call.Object);
        call.Verify(mock => mock.Proceed(), Times.Once);
    }
}
