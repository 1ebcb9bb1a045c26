"""Train radio: text messages between the centre (CMFT) and on-train communication units (OTC), over TETRA SDS."""
