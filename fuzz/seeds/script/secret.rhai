model { app { name = $("account.token") } }
