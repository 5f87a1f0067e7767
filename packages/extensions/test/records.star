"""Shows records to records_test.star, by refusing each target with the value of its expression."""

_VIEWS = {
    "target": lambda target: [
        [target.repository, target.package, target.name, target.kind, target.tags],
        [target.testonly, target.visibility, target.attrs["size"], type(target.attrs["far"])],
        target.attrs["mode"][0].branches,
        [[file.path, file.text, file.proto] for file in target.srcs],
        [[dep.label, dep.repository, dep.kind, dep.actual.label] for dep in target.deps],
    ],
    "file": lambda target: _file(target.srcs[0].proto),
    "message": lambda target: _message(target.srcs[0].proto.messages[0]),
    "service": lambda target: [
        [each.full_name, each.comment, each.input, each.input_stream, each.output, each.options]
        for each in target.srcs[0].proto.services[0].methods
    ],
    "lookup": lambda target: [
        [type(found), found.path] if found else None
        for name in ["shop.Order.State", ".shop.Order.id", "shop.Shop.Get", "base.Money", "Order"]
        for found in [target.srcs[0].proto.lookup(name)]
    ],
}

def _file(proto):
    return [proto.package, proto.imports, proto.options, [each.extends for each in proto.extensions]]

def _message(message):
    return {
        "self": [message.full_name, message.comment, message.options, message.messages],
        "fields": [
            [each.name, each.number, each.type, each.repeated, each.key_type, each.oneof, each.comment, each.options]
            for each in message.fields
        ],
        "values": [[each.name, each.number, each.comment, each.options] for each in message.enums[0].values],
    }

def _show(target):
    if target.name in _VIEWS:
        fail(json.encode(_VIEWS[target.name](target)))

add_validator("target", _show)
