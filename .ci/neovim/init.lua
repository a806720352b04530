local client
vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.lua",
  callback = function(event)
    client = client or vim.lsp.start_client({ name = "ll1", cmd = { "server" } })
    vim.lsp.buf_attach_client(event.buf, client)
  end,
})
