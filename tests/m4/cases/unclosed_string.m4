text
`opens here
and never closes
