# sample
def price(net, member)
  member && net > 10 ? net * 2 : net
end
